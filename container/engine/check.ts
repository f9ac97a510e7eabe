// Finds the node of each dependency, and checks the graph. Linear, and without recursion.

import { BindingError, type ResolutionError, type ScopeError } from "../errors.ts";
import { keyOf } from "../token.ts";
import { CAPTURED, CYCLE, Failure, fromStart, listOf, toError, unbound } from "./failure.ts";
import { getterOf } from "./getter.ts";
import { isSingleton, isTransient, type Node } from "./node.ts";
import type { Registry } from "./registry.ts";

type Problem = ResolutionError | ScopeError;

/** Linking on first use recurses, so a graph that could be deeper is linked from the bottom up. */
const MOST_LINKED_ON_USE = 1000;

/** Checks every binding, and throws one error with all the problems. */
export function checkAll(registry: Registry, order?: Node[]): void {
  const nodes = [...registry.nodes.values()];
  if (check(registry, nodes, order).length) {
    // Once more, starting from what nothing needs, which gives each problem its full path.
    const needed = new Set(nodes.flatMap((node) => node.targets));
    const problems = check(registry, [...nodes.filter((node) => !needed.has(node)), ...nodes]);
    throw Object.assign(new BindingError(`Cannot build the container:${listOf(problems)}`), {
      problems,
    });
  }
}

/**
 * Makes the nodes and all that they need ready to resolve, or returns the problems. It adds each node
 * that it checks to `order`, after those that are constructed before it.
 */
export function check(registry: Registry, nodes: Node[], order: Node[] = []): Problem[] {
  const failures: Failure[] = [];
  // The loop also meets the nodes that are added on the way.
  for (const start of nodes) walk(start, nodes, order, failures);
  if (registry.slotCount) findCaptures(order, failures);
  if (failures.length) {
    order.forEach(markUnchecked);
  } else {
    registry.family.checked?.(order);
    if (order.length > MOST_LINKED_ON_USE) order.forEach(getterOf);
  }
  return failures.map(toError);
}

/**
 * Visits `start` and what it needs, depth first. The targets of `lazy` join `nodes`, for a later walk.
 * As a loop inside `check`, this would set off V8's slowest compiler during a cold start.
 */
function walk(start: Node, nodes: Node[], order: Node[], failures: Failure[]): void {
  let node = beginVisit(start);
  while (node) {
    const edge = node.binding.edges[node.followed];
    if (!edge) {
      order.push(node);
      node = node.via;
      continue;
    }
    const bound = node.registry.nodes;
    const target = bound.get(keyOf(edge.token)) ?? bound.get(edge.arrow?.());
    node.targets[node.followed] = target;
    if (!target) {
      const failure = edge.mode ? edge.check?.(node) : unbound(node.registry, edge.token);
      if (failure) failures.push(fromStart(node, failure));
    } else if (edge.mode === "lazy") {
      nodes.push(target);
    } else if (!target.ready && beginVisit(target, node)) {
      // This entry is met again once the target is finished.
      node = target;
      continue;
    } else if (target.followed < target.targets.length) {
      failures.push(fromStart(node, new Failure(CYCLE, target.binding)));
    } else {
      node.awaits ||= target.awaits;
      node.mayAwait ||= target.mayAwait;
    }
    node.followed++;
  }
}

export function markUnchecked(node: Node): void {
  node.version = 0;
}

/** Resets a node and returns it, unless it has been checked at this version. */
function beginVisit(node: Node, via?: Node): Node | undefined {
  if (node.version === node.registry.version) return;
  const { async, edges } = node.binding;
  node.version = node.registry.version;
  node.via = via;
  node.targets = new Array(edges.length);
  node.followed = 0;
  node.awaits = async;
  node.mayAwait = async !== false;
  node.get = node.enter = undefined;
  return node;
}

/** Reports each scoped node that a singleton needs, directly or through transients. */
function findCaptures(nodes: Node[], failures: Failure[]): void {
  const seen = new Set<Node>();
  for (const singleton of nodes.filter(isSingleton)) {
    singleton.via = undefined;
    const count = failures.length;
    const queue = [singleton];
    for (const node of queue) {
      for (const target of node.targets) {
        if (!target || isSingleton(target) || seen.has(target)) continue;
        seen.add(target);
        target.via = node;
        if (isTransient(target)) queue.push(target);
        else failures.push(fromStart(node, new Failure(CAPTURED, target.binding)));
      }
    }
    // A search that found nothing need not be repeated for the next singleton.
    if (failures.length > count) seen.clear();
  }
}
