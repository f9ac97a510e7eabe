// What `bump --tag` may tag when a release is committed and has no tag yet.

import { listed, ReleaseError } from "../base/errors.ts";
import { causesOf } from "../changelog/reasons.ts";
import { componentNamed } from "../config/lookup.ts";
import { describeCommit, shortSha } from "../history/commit.ts";
import type { Bump, Plan } from "../plan/types.ts";
import type { Reading } from "../read/plan_input.ts";
import { compareBases, parseVersion } from "../version/version.ts";

/**
 * Has each committed release planned at exactly its version, where the commits have not moved on.
 * `bumps` is what they ask for. Returns whether the plan must be made again.
 */
export function pinCommittedReleases(reading: Reading, bumps: Bump[]): boolean {
  const { states, standings, untagged } = reading;
  const planned = new Map(bumps.map((bump) => [bump.component, parseVersion(bump.next_version)!]));
  let hasPinned = false;
  for (const [component, { sha, version, late }] of untagged) {
    const next = planned.get(component.name);
    // A squash or a rebase puts a late commit before the release, where only its size gives it away.
    const isOutgrown = next !== undefined && compareBases(next, version) > 0;
    const isBeforeRelease = standings.get(component)!.floor !== undefined;
    if (!isBeforeRelease || late.length > 0 || isOutgrown) continue;
    states.get(component)!.committed = { sha, version };
    hasPinned = true;
  }
  return hasPinned;
}

/**
 * For tags that go on HEAD as it is. Refuses one whose version the files there do not hold, and
 * returns a warning for each whose commit has changes that the committed notes lack.
 */
export function checkTagsOfHead({ config, bumps }: Plan, reading: Reading): string[] {
  const { untagged, standings } = reading;
  const [release] = untagged.values();
  if (!release) return [];
  const problems: string[] = [];
  const warnings: string[] = [];
  for (const bump of bumps) {
    const component = componentNamed(config, bump.component);
    const own = untagged.get(component);
    const held = own?.version ?? standings.get(component)!.written.inFile;
    const late = own?.late.map(describeCommit) ?? [];
    if (held && held.text !== bump.next_version) {
      const causes = late.length > 0 ? late : causesOf(bump);
      problems.push(
        `${bump.component} is ${held.text} there, and would be ${bump.next_version}` +
          (causes.length > 0 ? ` because of ${causes.join(", ")}` : ""),
      );
    } else if (late.length > 0) {
      warnings.push(
        `${bump.tag} holds what came after its release commit, and the committed changelog does ` +
          `not list that: ${late.join(", ")}; commit the changelog as it is written now`,
      );
    }
  }
  if (problems.length === 0) return warnings;
  throw new ReleaseError(
    "version_mismatch",
    `the release in ${shortSha(release.sha)} has no tag yet, and HEAD's files do not hold the ` +
      `versions that would be tagged now:${listed(problems)}`,
    {
      remedy: "run `wharf bump --commit --tag` to release all of it, or `wharf publish` to tag " +
        "the release commit as it was",
    },
  );
}
