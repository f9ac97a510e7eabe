// Which of the tags that exist are whose.

import { isPrerelease } from "../../version/version.ts";
import type { Candidate } from "../candidate.ts";
import { isSameVersion, lacksVersion } from "../version_files.ts";
import { isAside } from "./aside.ts";
import { type Past, readPastVersions } from "./past.ts";
import {
  isDated,
  isNameless,
  nameRank,
  type Series,
  type SeriesTag,
  tagsOnBranch,
} from "./series.ts";

/** How many series that name no package are compared with the version files. */
const MOST_UNNAMED_SERIES = 8;
/** So many are compared with the files of the packages that are then still without tags. */
const MOST_OPEN_SERIES = 30;
/** With fewer tags, a file may simply be ahead of them. */
const TAGS_THAT_TELL = 3;

export interface TagMatch {
  /** Components with the same series are released under one tag. */
  seriesByCandidate: Map<Candidate, Series>;
  /** The series that are nobody's, newest first. */
  unclaimed: Series[];
}

/** A series is a package's if it has its name, or else the versions that its manifest had. */
export async function matchTags(candidates: Candidate[], past: Past): Promise<TagMatch> {
  const all = past.series;
  const claims = new Map(candidates.map((candidate) => [candidate, [] as Series[]]));
  const unnamed: Series[] = [];
  for (const series of all) {
    const named = namedBy(series, candidates);
    for (const candidate of named) claims.get(candidate)!.push(series);
    // A repository's main package often gives its name to the tags of all.
    const isOnlySeries = named.length > 0 &&
      all.slice(0, 3).every((other) =>
        other === series || other.tags[0]!.time < (series.tags[2]?.time ?? 0)
      );
    if (named.length === 0 || isOnlySeries && series.tags.length > 2) unnamed.push(series);
  }
  const compared = unnamed.filter((series, index) =>
    index < MOST_UNNAMED_SERIES || isNameless(series)
  );
  const unsettled = candidates.filter((candidate) => {
    const newest = claims.get(candidate)![0]?.tags[0];
    return !isSameVersion(candidate.version, newest?.version.text);
  });
  for (const [candidate, series] of await matchVersions(unsettled, compared, { past })) {
    claims.get(candidate)!.push(series);
  }

  // A package with no tags may go out under another's, if it had their last two versions.
  const untagged = candidates.filter((candidate) => claims.get(candidate)!.length === 0);
  const isAtTheirVersion = ({ tags: [newest] }: Series) =>
    untagged.some(({ version }) => isSameVersion(version, newest!.version.text));
  const stillOpen = unnamed.slice(0, MOST_OPEN_SERIES);
  const plausible = all.filter((series) =>
    !compared.includes(series) && (stillOpen.includes(series) || isAtTheirVersion(series))
  );
  const followers = await matchVersions(untagged, plausible, { past, mustBeCertain: true });
  for (const [candidate, series] of followers) claims.get(candidate)!.push(series);

  const isClaimed = (series: Series) => [...claims.values()].some((list) => list.includes(series));
  const nameless = all.find(isNameless);
  if (nameless && !isDated(nameless)) {
    const owners = ownersOfNameless(candidates, {
      claims,
      nameless,
      isClaimed: isClaimed(nameless),
    });
    for (const candidate of owners) claims.get(candidate)!.push(nameless);
  }
  // Where a package's tags changed their format, the newest one holds.
  const chosen = [...claims].flatMap(([candidate, list]) => {
    const newest = all.find((series) => list.includes(series));
    return newest ? [[candidate, newest] as const] : [];
  });
  return {
    seriesByCandidate: new Map(chosen),
    unclaimed: all.filter((series) => !isClaimed(series)),
  };
}

/** Several packages may have one name. Those at the series' version have it, or else the best one. */
function namedBy(series: Series, candidates: Candidate[]): Candidate[] {
  const named = candidates.filter((candidate) => nameRank(series, candidate) !== undefined);
  const main = named.some((candidate) => !isAside(candidate))
    ? named.filter((candidate) => !isAside(candidate))
    : named;
  const agreeing = main.filter(({ version }) =>
    isSameVersion(version, series.tags[0]!.version.text)
  );
  if (agreeing.length > 0) return agreeing;
  return main.sort((a, b) => nameRank(series, a)! - nameRank(series, b)!).slice(0, 1);
}

/** The pairs in which the package's file had the tag's version when the tag was made. */
async function matchVersions(
  candidates: Candidate[],
  compared: Series[],
  { past, mustBeCertain = false }: { past: Past; mustBeCertain?: boolean },
): Promise<[Candidate, Series][]> {
  const samples = compared.map((series) => ({
    series,
    tags: samplesOf(tagsOnBranch(series, past)),
  }));
  const pairs = candidates.filter(({ bump_files }) => bump_files.length > 0).flatMap((candidate) =>
    samples.map((sample) => ({ candidate, ...sample }))
  );
  const questions = pairs.flatMap(({ candidate, tags }) =>
    tags.map(({ sha }) => ({ sha, place: candidate.bump_files[0]! }))
  );
  const answers = (await readPastVersions(past, questions)).values();
  return pairs.filter(({ candidate, series, tags }) => {
    const held = tags.map(() => answers.next().value);
    const agreements = tags.map(({ version }, index) =>
      isSameVersion(held[index]?.replace(/-SNAPSHOT$/, ""), version.text)
    );
    const isAtNewest = agreements[0] || isSameVersion(candidate.version, tags[0]!.version.text);
    // One version in common may be chance, unless the package is newer than the tag before.
    const isCertain = agreements.length > 1 && agreements.every(Boolean);
    const stoodStill = held.length > 1 && isSameVersion(held[0], held[1]);
    const isLikely = isAtNewest && !stoodStill && !isAside(candidate) &&
      (isNameless(series) || agreements[0] === true);
    return isCertain || (isLikely && !mustBeCertain);
  }).map(({ candidate, series }) => [candidate, series]);
}

/** The newest tag, and the stable one before it. */
function samplesOf([newest, ...older]: SeriesTag[]) {
  const before = older.find(({ version }) => !isPrerelease(version)) ?? older[0];
  return before ? [newest!, before] : [newest!];
}

/** Tags like `v1.2.3` are also for the packages that keep no version in their files. */
function ownersOfNameless(
  candidates: Candidate[],
  { claims, nameless, isClaimed }: {
    claims: Map<Candidate, Series[]>;
    nameless: Series;
    isClaimed: boolean;
  },
): Candidate[] {
  // They went from v1.2.3 to 1.2.4, or the other way.
  const formerOwners = candidates.filter((candidate) => claims.get(candidate)!.some(isNameless));
  if (!isClaimed && formerOwners.length > 0) return formerOwners;
  const untagged = candidates.filter((candidate) =>
    claims.get(candidate)!.length === 0 && !isAside(candidate)
  );
  const standsApart = (candidate: Candidate) =>
    candidate.directory === "" || claims.get(candidate)!.some((series) => !isNameless(series));
  const versionless = untagged.filter((candidate) => {
    // Such a package's ecosystem may want tags of its own, as a Go module in a directory does.
    const needsOwnTags = candidate.ecosystem?.tagFormat(candidate).includes("/v{version}") &&
      candidates.some((other) => other.ecosystem === candidate.ecosystem && standsApart(other));
    return lacksVersion(candidate) && !candidate.private && !needsOwnTags;
  });
  if (isClaimed || versionless.length > 0) return versionless;
  const main = candidates.filter((candidate) => !isAside(candidate));
  // One in a directory, at a version that was never tagged, is a leftover beside the product.
  const mayBeTagged = ({ directory, version }: Candidate) =>
    directory === "" || nameless.tags.length < TAGS_THAT_TELL ||
    nameless.tags.some((tag) => isSameVersion(tag.version.text, version));
  if (main.length === 1) return untagged.filter(mayBeTagged);
  const top = untagged.find((candidate) => candidate.directory === "" && !candidate.private);
  return top ? [top] : [];
}
