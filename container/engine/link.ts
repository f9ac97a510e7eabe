// Checks a part of the graph, then turns it into getters. Linear, and without recursion.

import { type ResolutionError, ScopeError } from "../errors.ts";
import { CYCLE, failAt, Failure, type Fault, toError, UNBOUND } from "./failure.ts";
import { setGetters } from "./getter.ts";
import type { Node } from "./node.ts";
import type { Registry } from "./registry.ts";

const CAPTURED: Fault = {
  type: ScopeError,
  reason: "is scoped, and a singleton would keep it; make both scoped",
};

/** Links the nodes and all that they need, unless there are problems, which it returns. */
export function link(registry: Registry, nodes: Iterable<Node>): (ResolutionError | ScopeError)[] {
  const failures: Failure[] = [];
  const order = sort(reach(registry, nodes), failures);
  if (registry.slotCount) findCaptures(order, failures);
  if (!failures.length) {
    order.forEach((node) => {
      node.version = registry.version;
      setGetters(node);
    });
  }
  return failures.map(toError);
}

/** The nodes in reach that are not linked yet, with their `targets` filled in. */
function reach(registry: Registry, nodes: Iterable<Node>): Set<Node> {
  const reached = new Set(nodes);
  // A set's forEach also meets the members that are added on the way.
  reached.forEach((node) => {
    node.next = 0;
    node.targets = node.binding.edges.map((edge) => {
      const target = registry.nodes.get(edge.key);
      if (target && target.version !== registry.version && !(target.ready && target.get)) {
        target.needed = true;
        reached.add(target);
      }
      return target;
    });
  });
  return reached;
}

/** Orders the nodes, dependencies first. Reports missing dependencies and cycles. */
function sort(nodes: Set<Node>, failures: Failure[]): Node[] {
  const order: Node[] = [];
  function walk(start: Node): void {
    if (start.next) return;
    const path = [start];
    for (let node; (node = path.at(-1));) {
      const target = node.targets[node.next];
      const edge = node.binding.edges[node.next++];
      if (!edge) {
        node.next = -1;
        order.push(path.pop()!);
      } else if (!target) {
        if (!edge.mode || edge.mode === "lazy") {
          failures.push(failAt(UNBOUND, path, new Failure(UNBOUND, edge.token)));
        }
      } else if (edge.mode !== "lazy") {
        if (!target.next) path.push(target);
        else if (target.next > 0) failures.push(failAt(CYCLE, [...path, target]));
      }
    }
  }
  // Starting from what nothing needs gives a problem its full path.
  nodes.forEach((node) => node.needed || walk(node));
  nodes.forEach(walk);
  return order;
}

/** Reports each scoped node that a singleton needs, directly or through transients. */
function findCaptures(nodes: Node[], failures: Failure[]): void {
  const neededBy = new Map<Node, Node>();
  for (const singleton of nodes) {
    if (singleton.binding.lifecycle !== "singleton") continue;
    const count = failures.length;
    const queue = [singleton];
    for (const node of queue) {
      for (const target of node.targets) {
        if (!target || target.binding.lifecycle === "singleton" || neededBy.has(target)) continue;
        neededBy.set(target, node);
        if (target.binding.lifecycle === "transient") queue.push(target);
        else {
          const path = [];
          for (let n: Node | undefined = target; n; n = neededBy.get(n)) path.unshift(n);
          failures.push(failAt(CAPTURED, path));
        }
      }
    }
    // A search that found nothing need not be repeated for the next singleton.
    if (failures.length > count) neededBy.clear();
  }
}
