// Checks a part of the graph, then turns it into getters. Linear, and without recursion.

import { type ResolutionError, ScopeError } from "../errors.ts";
import { keyOf } from "../token.ts";
import { CYCLE, failAt, Failure, type Fault, toError, UNBOUND } from "./failure.ts";
import { toGetter } from "./getter.ts";
import type { Node } from "./node.ts";
import type { Registry } from "./registry.ts";

const CAPTURED: Fault = {
  type: ScopeError,
  reason: "is scoped, and a singleton would keep it past its scope; make the singleton scoped",
};

/** Links the nodes and all that they need, unless there are problems, which it returns. */
export function link(registry: Registry, nodes: Iterable<Node>): (ResolutionError | ScopeError)[] {
  const failures: Failure[] = [];
  const dependents = findDependents(registry, nodes);
  const order = sort(dependents, failures);
  findCaptures(dependents, failures);
  if (failures.length > 0) return failures.map(toError);

  for (const node of order) {
    if (node.get) continue;
    const { edges, async } = node.binding;
    node.awaits = async || node.targets.some((t, i) => t?.awaits && edges[i]!.mode !== "lazy");
    node.getters = node.targets.map((target, i) => edges[i]!.link?.(target) ?? target!.get!);
    node.get = toGetter(node);
  }
  return [];
}

/** Fills in `targets`, and maps each node in reach to the nodes that need it. */
function findDependents(registry: Registry, nodes: Iterable<Node>): Map<Node, Node[]> {
  const dependents = new Map<Node, Node[]>();
  for (const node of nodes) dependents.set(node, []);
  // A map's iterator also visits the entries that are added on the way.
  for (const node of dependents.keys()) {
    node.targets = node.binding.edges.map(({ token, mode }) => {
      if (mode === "resolver") return;
      const target = registry.nodes.get(keyOf(token));
      if (!target) registry.missed.add(keyOf(token));
      else if (!dependents.get(target)?.push(node)) dependents.set(target, [node]);
      return target;
    });
  }
  return dependents;
}

/** Orders the nodes, dependencies first. Reports missing dependencies and cycles. */
function sort(dependents: Map<Node, Node[]>, failures: Failure[]): Node[] {
  const order: Node[] = [];
  const nextEdge = new Map<Node, number>();
  const all = [...dependents.keys()];
  // Starting from what nothing needs gives a problem its full path.
  for (const start of [...all.filter((node) => !dependents.get(node)!.length), ...all]) {
    const path = nextEdge.has(start) ? [] : [start];
    for (let node; (node = path.at(-1));) {
      const index = nextEdge.get(node) ?? 0;
      const edge = node.binding.edges[index];
      const target = node.targets[index];
      nextEdge.set(node, edge ? index + 1 : -1);
      if (!edge) order.push(path.pop()!);
      else if (!target) {
        if (!edge.mode || edge.mode === "lazy") {
          failures.push(new Failure(UNBOUND, [...failAt(UNBOUND, path).tokens, edge.token]));
        }
      } else if (edge.mode !== "lazy") {
        if (!nextEdge.has(target)) path.push(target);
        else if (nextEdge.get(target) !== -1) failures.push(failAt(CYCLE, [...path, target]));
      }
    }
  }
  return order;
}

/** Walks back from the scoped nodes through transients, and reports each singleton it meets. */
function findCaptures(dependents: Map<Node, Node[]>, failures: Failure[]): void {
  const pathsToScoped = new Map<Node, Failure>();
  for (const node of dependents.keys()) {
    if (node.binding.lifecycle === "scoped") pathsToScoped.set(node, failAt(CAPTURED, [node]));
  }
  for (const [node, rest] of pathsToScoped) {
    for (const dependent of new Set(dependents.get(node))) {
      const failure = new Failure(CAPTURED, [dependent.binding.token], rest);
      if (dependent.binding.lifecycle === "singleton") failures.push(failure);
      else if (!pathsToScoped.has(dependent)) pathsToScoped.set(dependent, failure);
    }
  }
}
