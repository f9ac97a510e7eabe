// Tells the packages that are never released from the rest.

import type { Tree } from "../../ecosystems/common/tree.ts";
import { listedVersions } from "../../files/changelog_headings.ts";
import type { Candidate } from "../candidate.ts";
import { isSameVersion, lacksVersion } from "../version_files.ts";
import { asideKindOf, isAside } from "./aside.ts";
import { type Past, readPastVersions } from "./past.ts";
import { RELEASES_SAT_OUT, type Series } from "./series.ts";

/** A private package may be released seldom. After so many releases without it, it is not at all. */
const LONG_SILENCE = 25;

/** Why each package that shows no release of its own is left out, if it is. */
export async function reasonsToLeaveOut(
  candidates: Candidate[],
  { tree, past, seriesByCandidate }: {
    tree: Tree;
    past: Past;
    seriesByCandidate: Map<Candidate, Series>;
  },
): Promise<Map<Candidate, string>> {
  const tagged = [...seriesByCandidate.keys()];
  const unproven = candidates.filter((candidate) => {
    const sharesVersion = !candidate.private && !isAside(candidate) &&
      tagged.some((other) => haveOneVersionKey(candidate, other));
    return !seriesByCandidate.has(candidate) && !sharesVersion &&
      !hasReleaseNotes(candidate, { tree, candidates });
  });
  const othersAreReleased = unproven.length < candidates.length;
  const dormant = await findDormant(unproven, past, new Set(seriesByCandidate.values()));

  const reasons = new Map<Candidate, string>();
  for (const candidate of unproven) {
    const kind = asideKindOf(candidate);
    const hasOthers = candidates.some((other) => other !== candidate && !isAside(other));
    if (kind) {
      const what = candidate.private ? `private ${kind}` : kind;
      reasons.set(candidate, `it is ${/^[aeiou]/.test(what) ? "an" : "a"} ${what}`);
    } else if (!hasOthers) {
      continue;
    } else if (candidate.private && candidate.directory === "") {
      reasons.set(candidate, "it is the private top of a workspace");
    } else if (candidate.private && (othersAreReleased || lacksVersion(candidate))) {
      reasons.set(candidate, "it is private, and was never released");
    } else if (dormant.has(candidate)) {
      reasons.set(candidate, `it has no tag, and sat out the last ${RELEASES_SAT_OUT} releases`);
    }
  }
  for (const candidate of tagged.filter((candidate) => candidate.private)) {
    if (
      releasesSince(seriesByCandidate.get(candidate)!, seriesByCandidate.values()) < LONG_SILENCE
    ) continue;
    reasons.set(candidate, `it is private, and sat out the last ${LONG_SILENCE} releases`);
  }
  return reasons;
}

function releasesSince({ tags: [last] }: Series, all: Iterable<Series>): number {
  const later = [...all].flatMap(({ tags }) => tags).filter(({ time }) => time > last!.time);
  return new Set(later.map(({ sha }) => sha)).size;
}

export function haveOneVersionKey(a: Candidate, b: Candidate): boolean {
  const [first, second] = [a.bump_files[0], b.bump_files[0]];
  return first !== undefined && first.file === second?.file && first.key === second.key;
}

/** A changelog that may be another package's must list this one's version. */
function hasReleaseNotes(
  candidate: Candidate,
  { tree, candidates }: { tree: Tree; candidates: Candidate[] },
): boolean {
  const { changelog, version, directory } = candidate;
  const listed = listedVersions((changelog && tree.text(changelog)?.text) ?? "");
  const isShared = candidates.some((other) => other !== candidate && other.changelog === changelog);
  const isDoubtful = directory === "" || isShared || isAside(candidate);
  if (!isDoubtful) return listed.length > 0;
  return listed.length > 1 && listed.some(({ text }) => isSameVersion(text, version));
}

/** Those that were there some releases ago, and whose version has not been seen to change. */
async function findDormant(
  candidates: Candidate[],
  past: Past,
  released: Set<Series>,
): Promise<Set<Candidate>> {
  const tags = [...released].flatMap(({ tags }) => tags).sort((a, b) => b.time - a.time);
  const sha = [...new Set(tags.map(({ sha }) => sha))][RELEASES_SAT_OUT - 1];
  if (sha === undefined) return new Set();
  const held = await readPastVersions(
    past,
    candidates.map(({ bump_files, manifest }) => ({
      sha,
      // With no version file, any text shows that the manifest was there.
      place: bump_files[0] ?? { file: manifest, key: String.raw`regex:(\S)` },
    })),
  );
  const idle = candidates.filter(({ bump_files, version }, index) =>
    bump_files.length === 0 ? held[index] !== undefined : isSameVersion(held[index], version)
  );
  return new Set(idle).difference(await findRaised(idle, past));
}

/** Those whose version was another at the oldest recent commit that touched their version file. */
async function findRaised(candidates: Candidate[], past: Past): Promise<Set<Candidate>> {
  const questions = candidates.flatMap((candidate) => {
    const [place] = candidate.bump_files;
    const oldest = place && past.commits.findLast(({ files }) => files.includes(place.file));
    return oldest ? { candidate, sha: oldest.sha, place } : [];
  });
  const held = await readPastVersions(past, questions);
  const raised = questions.filter(({ candidate }, index) =>
    held[index] !== undefined && !isSameVersion(held[index], candidate.version)
  );
  return new Set(raised.map(({ candidate }) => candidate));
}
