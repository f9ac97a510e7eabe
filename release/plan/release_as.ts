import { ReleaseError } from "../base/errors.ts";
import { releaseRequests } from "../history/attribution.ts";
import { shortSha } from "../history/commit.ts";
import { compareVersions, formatVersion, parseVersion } from "../version/version.ts";
import type { Drafts } from "./drafts.ts";
import type { PlanInput } from "./input.ts";

/** Applies each component's latest `Release-As` footer, so that a later one corrects an earlier. */
export function applyReleaseAs({ states }: PlanInput, drafts: Drafts): void {
  for (const [component, { window, mergedTags, committed }] of states) {
    if (committed) {
      const note = `tags the release in ${shortSha(committed.sha)}`;
      drafts.raise(component, "patch", { kind: "manual", note }).requested = committed.version;
      continue;
    }
    // A footer from a maintenance branch has done its work there.
    const spent = new Set(mergedTags.map(({ version }) => version.text));
    const request = window.commits.flatMap((commit) =>
      releaseRequests(commit)
        .filter(({ name }) =>
          name === undefined ? commit.files.length > 0 : name === component.name
        )
        .filter(({ version }) => !spent.has(version.replace(/^v/i, "")))
        .map(({ version }) => ({ sha: commit.sha, version }))
    ).at(-1);
    if (!request) continue;

    const refuse = (problem: string) =>
      new ReleaseError(
        "version_invalid",
        `commit ${
          shortSha(request.sha)
        } has Release-As "${request.version}" for ${component.name}, ${problem}`,
        {
          remedy:
            `correct it in a later commit, with the footer "Release-As: ${component.name}@VERSION"`,
        },
      );
    const version = parseVersion(request.version);
    if (!version || !formatVersion(version, component.version_scheme)) {
      throw refuse(`which is not a ${component.version_scheme} version`);
    }
    const current = drafts.baseOf(component);
    if (compareVersions(version, current, component.version_scheme) <= 0) {
      throw refuse(`which must be higher than its current version, ${current.text}`);
    }
    drafts.raise(component, "patch", { kind: "release_as", ...request }).requested = version;
  }
}
