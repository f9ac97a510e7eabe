import { ReleaseError } from "../base/errors.ts";
import { kindAskedBy } from "../changes/commits.ts";
import { shortSha } from "../history/commit.ts";
import type { History, Span } from "../history/history.ts";
import { scopeTest } from "../history/scopes.ts";

/** Under `overlap_policy = "error"`, refuses a plan that depends on who owns a shared file. */
export function checkOverlap(
  { config, ownership }: History,
  spans: Span[],
): void {
  if (config.project.overlap_policy !== "error") return;
  for (const { component, commits } of spans) {
    for (const commit of commits) {
      const [file] = commit.files;
      if (file === undefined || ownership.matching(file).length < 2) continue;
      const ownersOf = (file: string) =>
        ownership.matching(file).filter((owner) => scopeTest(owner)(commit));
      const isShared = (file: string) => {
        const owners = ownersOf(file);
        return owners.length > 1 && owners.includes(component);
      };
      if (!commit.files.every(isShared)) continue;
      if (!kindAskedBy(config.project, component, commit)) continue;
      const names = ownersOf(file).map(({ name }) => name).join(" and ");
      throw new ReleaseError(
        "path_overlap",
        `${file}, changed in ${shortSha(commit.sha)}, matches the paths of ${names}`,
        {
          remedy: `in ${config.sources[0]}, take it out of one with exclude_paths, or set ` +
            'project.overlap_policy to "first-match" or "all"',
        },
      );
    }
  }
}
