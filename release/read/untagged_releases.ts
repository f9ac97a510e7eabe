// Releases that are committed and have no tag yet, as after a merged pull request.

import { kindAskedBy, readsCommits } from "../changes/commits.ts";
import type { Component } from "../config/types.ts";
import { releaseRequests } from "../history/attribution.ts";
import type { Commit } from "../history/commit.ts";
import type { History } from "../history/history.ts";
import {
  compareVersions,
  isInDevelopment,
  parseVersion,
  type Version,
} from "../version/version.ts";
import { type CurrentVersion, tagOf } from "./current_version.ts";
import { type Standing, type Standings, standingsAt } from "./standing.ts";

export interface UntaggedRelease {
  /** The release commit. */
  sha: string;
  version: Version;
  /** The component's commits that ask for a release, and that the release commit does not hold. */
  late: Commit[];
}

export async function findUntaggedReleases(
  history: History,
  standings: Standings,
): Promise<Map<Component, UntaggedRelease>> {
  const releases = new Map<Component, UntaggedRelease>();
  for (const [component, standing] of standings) {
    if (!awaitsTag(history, standing)) continue;
    const { sha, version } = standing.change!;
    releases.set(component, {
      sha,
      version,
      late: await lateCommits(history, standing, { component, sha }),
    });
  }
  return releases;
}

/** Under `raised_version = "release"`, a version that no release wrote and that is to get its tag. */
export function raisedByHand(
  { config }: History,
  { floor, change }: Standing,
): Version | undefined {
  if (config.project.raised_version !== "release" || !floor) return undefined;
  const isFromRelease = change?.certain && change.version.text === floor.text;
  return isFromRelease || isInDevelopment(floor) ? undefined : floor;
}

export function awaitsTag(history: History, { change, version, floor, tag }: Standing): boolean {
  if (!change || isInDevelopment(change.version)) return false;
  if (floor) return change.version.text === floor.text && (change.certain || change.hasNotes);
  // With no tags to go by, a version and notes that were written by hand may be out long since.
  // A caller that asks for a plan at a past commit knows it to be a release.
  const isRelease = change.certain || (history.isPast && change.hasNotes);
  return !tag && change.version.text === version.text && isRelease;
}

/**
 * Puts the components of the last release commit back before it, if nothing since asks for a bump,
 * so that the release is planned again. One whose version is still its last tag's is there already.
 */
export async function rewindLastRelease(
  history: History,
  standings: Standings,
  releases: Map<Component, UntaggedRelease>,
): Promise<void> {
  const graph = await history.graph();
  const currents = new Map<Component, CurrentVersion>();
  const tips = new Map<Component, string>();
  const ahead = [...releases].filter(([component]) => !standings.get(component)!.floor);
  for (const [sha, released] of Map.groupBy(ahead, ([, release]) => release.sha)) {
    const [parent] = graph.parentsOf(sha);
    if (parent === undefined || !await isQuietSince(history, standings, sha)) continue;
    for (const [component] of released) {
      const standing = standings.get(component)!;
      const version = standing.change!.before ?? versionBeforeFirst(history, standing);
      const tag = tagOf(history, component, version);
      currents.set(component, { ...standing, version, tag, floor: standing.version });
      tips.set(component, parent);
    }
  }
  if (currents.size === 0) return;
  for (const [component, standing] of await standingsAt(history, currents, tips)) {
    standings.set(component, standing);
  }
}

function versionBeforeFirst({ config }: History, { version }: Standing): Version {
  const initial = parseVersion(config.project.initial_version)!;
  return compareVersions(initial, version) < 0 ? initial : version;
}

async function isQuietSince(history: History, standings: Standings, sha: string): Promise<boolean> {
  const graph = await history.graph();
  const later = await history.load(graph.list(graph.between([sha], history.repository.head!)));
  // The merge that brought the release in may repeat its title.
  if (later.some(({ isRelease, parents }) => isRelease && parents.length === 1)) return false;
  for (const [component, standing] of standings) {
    if ((await lateCommits(history, standing, { component, sha })).length > 0) return false;
  }
  return true;
}

async function lateCommits(
  history: History,
  standing: Standing,
  { component, sha }: { component: Component; sha: string },
): Promise<Commit[]> {
  const { config: { project }, repository: { head } } = history;
  if (!readsCommits(project)) return [];
  const graph = await history.graph();
  const later = graph.between([sha], head!);
  const asksForRelease = (commit: Commit) =>
    kindAskedBy(project, component, commit) !== undefined || releaseRequests(commit).length > 0;
  return standing.commits.filter((commit) =>
    graph.has(later, commit.sha) && asksForRelease(commit)
  );
}
