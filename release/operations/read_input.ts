// The "read" stage: everything that the planner needs to know, gathered from git and the disk.

import { tagMessage } from "../changelog/commit_message.ts";
import { versionSourceOf } from "../config/lookup.ts";
import type { Component } from "../config/types.ts";
import { readTagSubjects } from "../git/tags.ts";
import type { Commit } from "../history/commit.ts";
import { type CurrentVersion, readCurrentVersions } from "../history/current_version.ts";
import type { History, ReadCommit } from "../history/history.ts";
import { withoutReverted } from "../history/reverts.ts";
import { highestStable } from "../history/version_tags.ts";
import { type Edge, findEdges } from "../plan/edges.ts";
import type { ComponentState, PlanInput } from "../plan/input.ts";
import { type BumpKind, kindBetween } from "../version/bump_kind.ts";
import { isPrerelease } from "../version/version.ts";

export async function readPlanInput(history: History, since?: string): Promise<PlanInput> {
  const { config } = history;
  const { edges, links } = await readEdges(history);
  const { currents, windows } = await readWindows(history, since);

  const states = new Map<Component, ComponentState>();
  for (const [index, component] of config.components.entries()) {
    const window = await withoutReverted(history, windows[index]!);
    states.set(component, {
      ...currents.get(component)!,
      allTags: history.allTags(component),
      window,
    });
  }
  if (since !== undefined) return { config, states, edges, links, missed: new Map() };
  if (config.project.finalize_strategy !== "annotate") await addStableWindows(history, states);
  return { config, states, edges, links, missed: await findMissedCascades(history, edges) };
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
export async function readWindows(
  history: History,
  since?: string,
): Promise<{ currents: Map<Component, CurrentVersion>; windows: Commit[][] }> {
  if (since !== undefined) {
    const [windows, currents] = await Promise.all([
      history.windowsSince(since),
      readCurrentVersions(history),
    ]);
    return { currents, windows };
  }
  if (history.config.components.some((component) => history.allTags(component).length === 0)) {
    await history.readAll();
  }
  const currents = await readCurrentVersions(history);
  return { currents, windows: await windowsAfter(history, currents) };
}

async function windowsAfter(
  history: History,
  currents: Map<Component, CurrentVersion>,
): Promise<Commit[][]> {
  const ranges = [...currents].map(([component, { tag }]) => ({
    component,
    from: tag?.sha ?? null,
  }));
  const windows = await history.windows(ranges);

  // Without tags, the release commit that wrote today's version is where the last release ended.
  const releases = new Map<string, ReadCommit[]>();
  for (const commit of history.commits.values()) {
    for (const file of commit.isRelease ? commit.files : []) {
      releases.get(file)?.push(commit) ?? releases.set(file, [commit]);
    }
  }
  const graph = await history.graph();
  return [...currents].map(([component, { tag, version }], index) => {
    const release = !tag &&
      releases.get(versionSourceOf(component) ?? "")?.find(({ message, files }) =>
        message.includes(`-> ${version.text}`) || files.includes(component.changelog ?? "")
      );
    if (!release) return windows[index]!;
    const unreleased = graph.between(release.sha, history.repository.head!);
    return windows[index]!.filter(({ sha }) => graph.has(unreleased, sha));
  });
}

async function addStableWindows(
  history: History,
  states: Map<Component, ComponentState>,
): Promise<void> {
  const ranges = [];
  for (const [component, { tag: current }] of states) {
    if (!current || !isPrerelease(current.version)) continue;
    const tag = highestStable(await history.reachableTags(component));
    ranges.push({ component, from: tag?.sha ?? null, tag });
  }
  const windows = await history.windows(ranges);
  for (const [index, { component, tag }] of ranges.entries()) {
    states.get(component)!.sinceStable = {
      tag,
      window: await withoutReverted(history, windows[index]!),
    };
  }
}

/**
 * The edges whose upstream was released after the downstream last was, as `--component` allows.
 * Only a release that a tool made counts: a tag set by hand never promised a cascade.
 */
export async function findMissedCascades(
  history: History,
  edges: Edge[],
): Promise<Map<Edge, BumpKind>> {
  const { head, top } = history.repository;
  const missed = new Map<Edge, BumpKind>();
  let subjects: Map<string, string> | undefined;
  for (const [downstream, incoming] of Map.groupBy(edges, (edge) => edge.downstream)) {
    const graph = await history.graph();
    const from = (await history.currentTag(downstream))?.sha ?? null;
    const window = head === null ? new Uint8Array() : graph.between(from, head);
    for (const edge of incoming) {
      const latest = await history.currentTag(edge.upstream);
      if (!latest || !graph.has(window, latest.sha)) continue;
      const byTool = history.commits.get(latest.sha)?.isRelease ||
        (subjects ??= await readTagSubjects(top)).get(latest.name) ===
          tagMessage(edge.upstream.name, latest.version.text);
      if (!byTool) continue;
      const tags = await history.reachableTags(edge.upstream);
      const seen = tags.find(({ sha }) => !graph.has(window, sha)) ?? tags.at(-1)!;
      missed.set(edge, kindBetween(seen.version, latest.version));
    }
  }
  return missed;
}
