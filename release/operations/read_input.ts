// The "read" stage: everything that the planner needs to know, gathered from git and the disk.

import type { Component } from "../config/types.ts";
import { releaseRequests } from "../history/attribution.ts";
import type { Commit } from "../history/commit.ts";
import { type CurrentVersion, readCurrentVersions } from "../history/current_version.ts";
import type { History } from "../history/history.ts";
import { findReleaseCommits, type ReleaseCommit } from "../history/release_commits.ts";
import { withoutReverted } from "../history/reverts.ts";
import { highestStable } from "../history/version_tags.ts";
import { kindAskedBy } from "../plan/commit_rules.ts";
import { findEdges } from "../plan/edges.ts";
import type { ComponentState, PlanInput } from "../plan/input.ts";
import { isPrerelease } from "../version/version.ts";
import { findMissedCascades } from "./missed_cascades.ts";

/** Where each component stands. `windows` is in the config's order. */
interface Standing {
  currents: Map<Component, CurrentVersion>;
  windows: Commit[][];
  untagged: Map<Component, ReleaseCommit[]>;
}

/** With `catchUp`, a first release that is committed and not tagged is planned again. */
export async function readPlanInput(
  history: History,
  { since, catchUp }: { since?: string; catchUp?: boolean },
): Promise<PlanInput> {
  const { config } = history;
  const { edges, links } = await readEdges(history);
  const standing = await readStanding(history, since);
  const committed = catchUp ? await rewindLastRelease(history, standing) : undefined;
  const { currents, windows, untagged } = standing;

  const states = new Map<Component, ComponentState>();
  for (const [index, component] of config.components.entries()) {
    const current = currents.get(component)!;
    const window = await withoutReverted(history, windows[index]!);
    const hasRequests = window.commits.some((commit) => releaseRequests(commit).length > 0);
    states.set(component, {
      ...current,
      allTags: history.allTags(component),
      mergedTags: hasRequests ? await tagsAfter(history, component, current) : [],
      committed: committed?.get(component),
      window,
    });
  }
  if (since !== undefined) return { config, states, edges, links, missed: new Map() };
  if (config.project.finalize_strategy !== "annotate") {
    await addStableWindows(history, states, untagged);
  }
  return {
    config,
    states,
    edges,
    links,
    missed: await findMissedCascades(history, edges, untagged),
  };
}

export async function readEdges(
  history: Pick<History, "config" | "ownership">,
): Promise<Pick<PlanInput, "edges" | "links">> {
  const { config, ownership } = history;
  const links = config.project.sync_dependencies
    ? (await import("../dependencies/read.ts")).readDependencyLinks(config)
    : [];
  return { edges: findEdges(config, ownership, links), links };
}

/** Each component's current version, and its commits since then or since a ref. */
export async function readStanding(history: History, since?: string): Promise<Standing> {
  if (since !== undefined) {
    const [windows, currents] = await Promise.all([
      history.windowsSince(since),
      readCurrentVersions(history),
    ]);
    return { currents, windows, untagged: new Map() };
  }
  const { components } = history.config;
  if (components.some((component) => history.allTags(component).length === 0)) {
    await history.readAll();
  }
  const currents = await readCurrentVersions(history);
  // A component's tags may all be on other branches.
  if ([...currents.values()].some(({ tag }) => !tag)) await history.readAll();
  const untagged = await findReleaseCommits(history, currents);
  return { currents, untagged, windows: await windowsOf(history, { currents, untagged }) };
}

function windowsOf(
  history: History,
  { currents, untagged }: Omit<Standing, "windows">,
): Promise<Commit[][]> {
  return history.windows(
    [...currents].map(([component, { tag }]) => ({
      component,
      from: (tag ?? untagged.get(component)?.[0])?.sha ?? null,
    })),
  );
}

/**
 * Puts the untagged components of the last release commit back before it, if nothing since asks
 * for a bump. A tagged component needs no such thing: its window still starts at its tag.
 */
async function rewindLastRelease(
  history: History,
  standing: Standing,
): Promise<Map<Component, ReleaseCommit>> {
  const { config: { project, components }, repository: { head } } = history;
  const graph = await history.graph();
  const rewound = new Map<Component, ReleaseCommit>();
  const isQuietSince = (sha: string) => {
    const later = graph.between(sha, head!);
    return !graph.list(later).some((id) => history.commits.get(id)!.isRelease) &&
      !components.some((component, index) =>
        standing.windows[index]!.some((commit) =>
          graph.has(later, commit.sha) &&
          (kindAskedBy(project, component, commit) || releaseRequests(commit).length > 0)
        )
      );
  };
  for (const [sha, group] of Map.groupBy(standing.untagged, ([, [last]]) => last?.sha)) {
    for (const [component, releases] of sha && isQuietSince(sha) ? group : []) {
      const { certain, before } = releases[0]!;
      if (!certain || !before) continue;
      rewound.set(component, releases.shift()!);
      standing.currents.set(component, { version: before, tag: undefined });
    }
  }
  if (rewound.size > 0) standing.windows = await windowsOf(history, standing);
  return rewound;
}

/** The component's tags that came with a merge after its current one. */
async function tagsAfter(
  history: History,
  component: Component,
  { tag }: CurrentVersion,
): Promise<ComponentState["mergedTags"]> {
  const graph = await history.graph();
  const later = graph.between(tag?.sha ?? null, history.repository.head!);
  return history.allTags(component).filter(({ sha }) => graph.has(later, sha));
}

async function addStableWindows(
  history: History,
  states: Map<Component, ComponentState>,
  untagged: Standing["untagged"],
): Promise<void> {
  const ranges = [];
  for (const [component, { version }] of states) {
    if (!isPrerelease(version)) continue;
    const tag = highestStable(await history.reachableTags(component));
    const stable = tag ??
      untagged.get(component)?.find((release) => !isPrerelease(release.version));
    ranges.push({ component, from: stable?.sha ?? null, tag });
  }
  const windows = await history.windows(ranges);
  for (const [index, { component, tag }] of ranges.entries()) {
    states.get(component)!.sinceStable = {
      tag,
      window: await withoutReverted(history, windows[index]!),
    };
  }
}
