// The "read" stage: everything that the planner needs to know, gathered from git and the disk.

import { changesFromCommits, checkConventional, readsCommits } from "../changes/commits.ts";
import { readsChangeFiles } from "../changes/files/paths.ts";
import type { Component } from "../config/types.ts";
import type { History } from "../history/history.ts";
import type { ComponentState, PlanInput } from "../plan/input.ts";
import type { Doubt } from "./doubts.ts";
import { readEdges } from "./edges.ts";
import type { FileFindings } from "./file_source/mod.ts";
import { findMissedCascades } from "./missed_cascades.ts";
import { checkOverlap } from "./overlap.ts";
import { overlookedCommits } from "./overlooked.ts";
import { pathDoubts } from "./path_doubts.ts";
import { spentVersions } from "./requests.ts";
import { readChangesSinceStable } from "./since_stable.ts";
import { readStandings, type Standing, type Standings } from "./standing.ts";
import {
  findUntaggedReleases,
  raisedByHand,
  rewindLastRelease,
  type UntaggedRelease,
} from "./untagged_releases.ts";
import { versionDoubts } from "./version_doubts.ts";

/** The planner's input, and what else was found on the way to it. */
export interface Reading extends PlanInput {
  standings: Standings;
  /** The releases that are committed and have no tag. */
  untagged: Map<Component, UntaggedRelease>;
  doubts: Doubt[];
  /** Set when change files are a source. */
  changeFiles?: FileFindings;
}

interface ReadingOptions {
  since?: string;
  /** Plan the last release again, if it is committed and not tagged. */
  catchUp?: boolean;
}

export async function readPlanInput(history: History, options: ReadingOptions): Promise<Reading> {
  const { config } = history;
  const [standings, { edges, links }, unmatchedPaths] = await Promise.all([
    readStandings(history, options.since),
    readEdges(history),
    pathDoubts(history),
  ]);
  const [ofVersions, pending] = await Promise.all([
    // A copy, since catching up changes the standings.
    versionDoubts(history, new Map(standings)),
    readPending(history, standings, options),
  ]);
  const doubts = [...ofVersions, ...unmatchedPaths, ...pending.doubts];
  const missed = options.since === undefined
    ? await findMissedCascades(history, edges, standings)
    : new Map();
  return { ...pending, config, edges, links, standings, doubts, missed };
}

/** The changes that wait for a release, and the releases that wait for a tag. */
async function readPending(
  history: History,
  standings: Standings,
  { since, catchUp }: ReadingOptions,
): Promise<Pick<Reading, "states" | "untagged" | "doubts" | "changeFiles">> {
  const { project } = history.config;
  const doubts: Doubt[] = [];
  const untagged = await findUntaggedReleases(history, standings);
  const files = readsChangeFiles(project) ? await openFileSource(history) : undefined;
  const hasLateFiles = await files?.addLateCommits(untagged);
  if (catchUp && !hasLateFiles) await rewindLastRelease(history, standings, untagged);

  const states = new Map<Component, ComponentState>();
  for (const [component, standing] of standings) {
    const spent = await spentVersions(history, component, standing);
    states.set(component, {
      version: standing.version,
      tag: standing.tag,
      floor: standing.floor,
      raisedTo: raisedByHand(history, standing),
      isUnreleased: isUnreleased(standing),
      allTags: history.allTags(component),
      changes: changesFromCommits(standing.commits, { project, component, spentVersions: spent }),
      remarks: standing.reversals.map((reversal) => ({ kind: "revert", ...reversal })),
    });
  }
  if (readsCommits(project)) {
    const spans = [...standings].map(([component, { from, commits }]) => ({
      component,
      from,
      commits,
    }));
    checkOverlap(history, spans);
    checkConventional(project, spans.map(({ commits }) => commits));
    doubts.push(...await overlookedCommits(history, spans));
  }

  if (since === undefined && project.finalize_strategy !== "annotate") {
    for (const [component, changes] of await readChangesSinceStable(history, standings)) {
      states.get(component)!.sinceStable = changes;
    }
  }
  const changeFiles = await files?.addChanges(states, {
    standings,
    isSinceRef: since !== undefined,
  });
  if (project.release_dependency_updates) {
    const { addDependencyUpdates } = await import("./dependency_updates.ts");
    await addDependencyUpdates(history, { states, standings });
  }
  return { states, untagged, doubts, changeFiles };
}

/** It reads manifests, and so is loaded only where it is needed. */
async function openFileSource(history: History) {
  const { FileSource } = await import("./file_source/mod.ts");
  return await FileSource.open(history);
}

/** Whether nothing shows a release of the current version: no tag, no release commit and no notes. */
function isUnreleased({ version, tag, change, written }: Standing): boolean {
  const isListed = written.inChangelog.some(({ text }) => text === version.text);
  return !tag && !change?.certain && !isListed;
}
