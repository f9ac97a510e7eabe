// The sync path: what each lifecycle adds to a construction.

import { ScopeError } from "../errors.ts";
import { create, refuseToWait, toCreator } from "./creator.ts";
import { CAPTURED, CYCLE, Failure, type Fault } from "./failure.ts";
import { refuseCycle, runningJob } from "./job.ts";
import { type Getter, isSingleton, isTransient, type Node } from "./node.ts";
import { remember } from "./ownership.ts";
import type { Store } from "./store.ts";

const NO_SCOPE: Fault = { type: ScopeError, reason: "is scoped; use container.scope()" };
const NOT_PROVIDED: Fault = { type: ScopeError, reason: "was not provided to container.scope()" };

/** The node's service, for a call of `resolve`. */
export function enter(node: Node, store: Store): unknown {
  if (node.ready) return node.value;
  if (node.binding.lifecycle === "singleton") return createSingleton(node);
  node.enter ??= isTransient(node) ? guarded(node, getterOf(node)) : getterOf(node);
  return node.enter(store, runningJob());
}

/** What gives the node's service to its dependents. */
export function getterOf(node: Node): Getter {
  if (node.ready || isSingleton(node)) {
    return node.get ??= () => node.ready ? node.value : createSingleton(node);
  }
  // Declared cycles are ruled out, and any other comes back in by `resolve`: no guard is needed here.
  return node.get ??= isTransient(node) ? toCreator(node) : toScopedGetter(node);
}

function toScopedGetter(node: Node): Getter {
  const creator = toCreator(node);
  return (store) => {
    if (!offersScoped(store)) {
      throw new Failure(store.registry.family.building ? CAPTURED : NO_SCOPE, node.binding);
    }
    // As few variables as can be: a deep graph has a stack frame of this for each level.
    if (store.slots[node.slot!]) return store.slots[node.slot!]!.value;
    if (node.binding.kind === "scope-value") throw new Failure(NOT_PROVIDED, node.binding);
    beginOnce(node, store);
    let value;
    try {
      // With no job: the instance outlives the one that happened to ask first.
      value = creator(store);
    } finally {
      node.entered = false;
    }
    return remember(store, node, value);
  };
}

/** Whether the store is a scope, and no singleton's factory is reaching into it from outside. */
export function offersScoped(store: Store): boolean {
  const { building } = store.registry.family;
  return store !== store.root && (!building || building === store.opener);
}

/** Runs a part of a singleton's construction, out of reach of the scope that asked for it. */
export function asSingleton<T>(node: Node, action: (node: Node) => T): T {
  const { family } = node.registry;
  const outer = family.building;
  family.building = node;
  try {
    return family.isolate ? family.isolate(node, action) : action(node);
  } finally {
    family.building = outer;
  }
}

/**
 * A singleton, being constructed once, would not repay a creator of its own. This repeats
 * `asSingleton`, to spare a deep graph a stack frame for each level.
 */
export function createSingleton(node: Node): unknown {
  const { family, root } = node.registry;
  const outer = family.building;
  let value;
  beginOnce(node, root);
  family.building = node;
  try {
    value = family.isolate ? family.isolate(node, create) : create(node);
  } finally {
    family.building = outer;
    node.entered = false;
  }
  return remember(root, node, value);
}

/** Marks a singleton or scoped node as entered, unless its construction is under way already. */
function beginOnce(node: Node, owner: Store): void {
  if (node.jobs) refuseCycle(node);
  if (owner.pending?.has(node)) refuseToWait(node);
  if (node.entered) throw new Failure(CYCLE, node.binding);
  node.entered = true;
}

/** Wraps a transient's creator, to refuse it when that is what the call stack is already doing. */
function guarded(node: Node, creator: Getter): Getter {
  return (store, job) => {
    if (node.entered) throw new Failure(CYCLE, node.binding);
    node.entered = true;
    try {
      return creator(store, job);
    } finally {
      node.entered = false;
    }
  };
}
