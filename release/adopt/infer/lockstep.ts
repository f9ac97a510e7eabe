// Packages that have tags of their own, and are all the same released together at one version.

import type { Candidate } from "../candidate.ts";
import { isSameVersion } from "../version_files.ts";
import type { Series, SeriesTag } from "./series.ts";

/** A member has had a tag in each of so many of the last releases, if it is that old. */
const LAST_RELEASES = 3;
/** Packages that start level may stay so for a while, but not for so many tags in all. */
const TAGS_BEYOND_CHANCE = 8;
const LARGE_GROUP = 5;
const RELEASES_WHILE_NEW = 25;
/** The tags of one release may be made one after another, on several commits. */
const SAME_RELEASE_SECONDS = 6 * 60 * 60;

/** The groups whose members each had a tag in all of the last releases since their first. */
export function lockstepGroups(
  components: Candidate[],
  seriesByCandidate: Map<Candidate, Series>,
): Candidate[][] {
  const tagged = components.filter((component) => seriesByCandidate.has(component));
  const tagsOf = (component: Candidate) => seriesByCandidate.get(component)!.tags;
  const groups: Candidate[][] = [];
  const open = new Set(tagged.toSorted((a, b) => tagsOf(b).length - tagsOf(a).length));
  for (const leader of open) {
    open.delete(leader);
    const releases = tagsOf(leader).slice(0, LAST_RELEASES);
    const followers = [...open].filter((other) => keepsStep(tagsOf(other), releases));
    const others = new Set(followers.map((other) => seriesByCandidate.get(other)!));
    others.delete(seriesByCandidate.get(leader)!);
    if (!isNoChance([...others].map(({ tags }) => releasesInCommon(tags, tagsOf(leader))))) {
      continue;
    }
    for (const follower of followers) open.delete(follower);
    const members = [leader, ...followers];
    groups.push([...members, ...newcomersTo(members, components, seriesByCandidate)]);
  }
  return groups;
}

/** Takes how many releases each follower has in common with the leader. */
function isNoChance(counts: number[]): boolean {
  const total = counts.reduce((sum, count) => sum + count, 0);
  return total >= TAGS_BEYOND_CHANCE && counts.some((count) => count >= LAST_RELEASES);
}

/** Counted from the newest, up to the first that it had no part in. */
function releasesInCommon(tags: SeriesTag[], releases: SeriesTag[]): number {
  const last = releases.slice(0, TAGS_BEYOND_CHANCE);
  const firstMissed = last.findIndex((release) => !takesPart(tags, release));
  return firstMissed < 0 ? last.length : firstMissed;
}

function takesPart(tags: SeriesTag[], release: SeriesTag): boolean {
  return tags.some(({ version, time }) =>
    version.text === release.version.text && Math.abs(time - release.time) <= SAME_RELEASE_SECONDS
  );
}

function keepsStep(tags: SeriesTag[], releases: SeriesTag[]): boolean {
  const firstTime = tags.at(-1)!.time - SAME_RELEASE_SECONDS;
  const sinceFirst = releases.filter(({ time }) => time >= firstTime);
  return sinceFirst.length > 0 && sinceFirst.every((release) => takesPart(tags, release));
}

/** Where a group is nearly all of its ecosystem, a package that has no tag yet will join it. */
export function newcomersTo(
  members: Candidate[],
  components: Candidate[],
  seriesByCandidate: Map<Candidate, Series>,
): Candidate[] {
  const ecosystem = members.find((member) => member.ecosystem)?.ecosystem;
  const others = components.filter((other) =>
    other.ecosystem === ecosystem && !members.includes(other)
  );
  const outsiders = others.filter((other) => seriesByCandidate.has(other));
  if (outsiders.length > members.length / 10) return [];
  // A new package is often a copy of another, with the version of the day on which it was begun.
  const { tags } = seriesByCandidate.get(members.find((member) => seriesByCandidate.has(member))!)!;
  const hasVersionOfGroup = (other: Candidate) =>
    tags.slice(0, RELEASES_WHILE_NEW).some(({ version }) =>
      isSameVersion(version.text, other.version)
    );
  return others.filter((other) =>
    !seriesByCandidate.has(other) && !other.private &&
    ((members.length >= LARGE_GROUP && hasVersionOfGroup(other)) || other.bump_files.length === 0)
  );
}
