// Linked groups that a script releases whole, as with `lerna version --force-publish`.

import type { DependencyLink } from "../../read/dependencies/link.ts";
import { kindBetween } from "../../version/bump_kind.ts";
import type { Candidate, Proposal } from "../candidate.ts";
import { isSameVersion } from "../version_files.ts";
import { type Past, readPastVersions } from "./past.ts";
import { seriesOfAll, type SeriesTag, tagsOnBranch } from "./series.ts";

const LAST_RELEASES = 3;

/** Makes a group fixed if its last releases each moved all members, some of them with no cause. */
export async function fixForcedGroups(
  proposal: Proposal,
  { past, links }: { past: Past; links: DependencyLink[] },
): Promise<void> {
  for (const group of proposal.linked) {
    const [series, ...others] = seriesOfAll(group, past);
    if (!series || others.length > 0) continue;
    const tags = tagsOnBranch(series, past).slice(0, LAST_RELEASES + 1);
    const releases = tags.slice(0, -1);
    const members = group.filter(({ bump_files }) => bump_files.length > 0);
    const independent = members.filter(({ name }) =>
      !links.some(({ dependent }) => dependent === name)
    );
    const wasForced = releases.some((tag, index) => {
      const older = tags[index + 1]!;
      // A release that breaks compatibility takes the whole group along anyway.
      const kind = kindBetween(older.version, tag.version);
      if (kind === "major" || (kind === "minor" && tag.version.release[0] === 0)) return false;
      const changed = filesBetween(older, tag, past);
      return changed &&
        independent.some(({ directory }) =>
          directory !== "" && !changed.some((file) => file.startsWith(`${directory}/`))
        );
    });
    if (releases.length < LAST_RELEASES || !wasForced) continue;
    if (!await allMoved(members, releases, past)) continue;
    proposal.linked = proposal.linked.filter((other) => other !== group);
    proposal.fixed.push(group);
    if (proposal.linked.length === 0) delete proposal.project.linked_major;
  }
}

/** Without those of the release's own commit. Undefined where a tag is not on a recent commit. */
function filesBetween(older: SeriesTag, newer: SeriesTag, { commits }: Past): string[] | undefined {
  const [from, to] = [newer, older].map((tag) => commits.findIndex(({ sha }) => sha === tag.sha));
  if (from! < 0 || to! < 0) return undefined;
  return commits.slice(from! + 1, to).flatMap(({ files }) => files);
}

async function allMoved(members: Candidate[], releases: SeriesTag[], past: Past): Promise<boolean> {
  const questions = releases.flatMap(({ sha, version }) =>
    members.map(({ bump_files }) => ({ sha, version, place: bump_files[0]! }))
  );
  const held = await readPastVersions(past, questions);
  return questions.every(({ version }, index) => {
    const cameLater = held[index] === undefined;
    return cameLater || isSameVersion(held[index], version.text);
  });
}
