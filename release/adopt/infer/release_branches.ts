// Repositories that tag releases on a branch, and never merge that back.

import { currentBranch } from "../../git/repository.ts";
import { git, splitLines } from "../../git/run.ts";
import { BUMP_KINDS, raise } from "../../version/bump_kind.ts";
import { compareVersions, isPrerelease } from "../../version/version.ts";
import type { Candidate } from "../candidate.ts";
import type { Past } from "./past.ts";
import { seriesFor, type SeriesTag } from "./series.ts";

/** On any other branch, higher tags elsewhere are those of a newer line. */
const TRUNK = /^refs\/heads\/(?:main|master|trunk|develop|development|dev)$/;
/** Older ones may be left from before the history was rewritten, or the version was reset. */
const RECENT_TAGS = 10;

/** Has a component take its version from all tags, where its highest are out of the trunk's reach. */
export async function followReleaseBranches(components: Candidate[], past: Past): Promise<void> {
  const { repository, tags } = past;
  if (!repository?.head || repository.shallow || tags.length === 0) return;
  if (!TRUNK.test(await currentBranch(repository.top) ?? "")) return;
  const elsewhere = new Set(
    splitLines(
      await git(repository.top, [
        "for-each-ref",
        "--no-merged=HEAD",
        "--format=%(refname:strip=2)",
        "refs/tags",
      ]),
    ),
  );
  for (const component of components) {
    const stable = (seriesFor(component, past)?.tags ?? [])
      .filter(({ version }) => !isPrerelease(version));
    const [highest, previous] = stable.toSorted((a, b) => compareVersions(b.version, a.version));
    if (!highest || !previous) continue;
    const isOffTrunk = (tag: SeriesTag) =>
      elsewhere.has(tag.name) && stable.indexOf(tag) < RECENT_TAGS;
    // One such tag may be a stray. It is a release if a plan could arrive at its version again.
    const isRelease = isOffTrunk(previous) || (highest === stable[0] && follows(highest, previous));
    if (isOffTrunk(highest) && isRelease) component.settings.version_source ??= "all-tags";
  }
}

function follows({ version }: SeriesTag, previous: SeriesTag): boolean {
  return BUMP_KINDS.some((kind) => compareVersions(raise(previous.version, kind), version) === 0);
}
