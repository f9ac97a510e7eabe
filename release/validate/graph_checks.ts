// Checks of who owns what, and of what cascades where.

import type { Component } from "../config/types.ts";
import { listFiles } from "../git/worktree.ts";
import type { History } from "../history/history.ts";
import type { Edge } from "../plan/edges.ts";
import { findEdges } from "../read/edges.ts";
import { type Finding, finding } from "./finding.ts";

const OVERLAP_LEVELS = { "error": "error", "first-match": "warning", "all": "info" } as const;
const CYCLE_CHECKS = { depends_on: "trigger_cycle", mirror: "mirror_cycle" };

export async function checkOverlaps({ config, ownership }: History): Promise<Finding[]> {
  const policy = config.project.overlap_policy;
  if (policy === "allow") return [];
  const ending = policy === "all"
    ? ", which counts for each"
    : "; take it out of one with exclude_paths, or choose a project.overlap_policy";
  const pairs = new Map<string, Finding>();
  for (const file of await listFiles(config.root)) {
    // Components with `scopes` are meant to share files.
    const owners = ownership.matching(file).filter(({ scopes }) => scopes === undefined);
    for (const [index, { name: later }] of owners.entries()) {
      for (const { name: earlier } of owners.slice(0, index)) {
        const message = `${later} and ${earlier} both match ${file}${ending}`;
        const pair = `${earlier} ${later}`;
        if (!pairs.has(pair)) {
          pairs.set(pair, finding(OVERLAP_LEVELS[policy], "path_overlap", later, message));
        }
      }
    }
  }
  return [...pairs.values()];
}

export function* checkMirrorTargets({ config, ownership }: History): Iterable<Finding> {
  for (const component of config.components) {
    for (const { file } of component.mirrors) {
      const [owner] = ownership.matching(file);
      if (!owner) {
        yield finding(
          "info",
          "mirror_target_unowned",
          component.name,
          `no component owns ${file}, so writing it releases nothing else`,
        );
      } else if (owner === component) {
        yield finding(
          "warning",
          "mirror_self_target",
          component.name,
          `it owns its mirror ${file}; list that under bump_files`,
        );
      }
    }
  }
}

export function* checkCycles({ config, ownership }: History): Iterable<Finding> {
  const edges = findEdges(config, ownership);
  for (const [via, check] of Object.entries(CYCLE_CHECKS)) {
    const cycle = findCycle(edges.filter((edge) => edge.via === via));
    if (cycle) {
      yield finding(
        "error",
        check,
        null,
        `${via} forms a cycle: ${cycle.map(({ name }) => name).join(" -> ")}`,
      );
    }
  }
}

function findCycle(edges: Edge[]): Component[] | undefined {
  const outgoing = Map.groupBy(edges, ({ upstream }) => upstream);
  const cleared = new Set<Component>();
  const path: Component[] = [];
  const visit = (component: Component): Component[] | undefined => {
    if (cleared.has(component)) return undefined;
    if (path.includes(component)) return [...path.slice(path.indexOf(component)), component];
    path.push(component);
    for (const { downstream } of outgoing.get(component) ?? []) {
      const cycle = visit(downstream);
      if (cycle) return cycle;
    }
    cleared.add(path.pop()!);
  };
  for (const start of outgoing.keys()) {
    const cycle = visit(start);
    if (cycle) return cycle;
  }
}
