// The sync path: what each lifecycle adds to a construction.

import { ResolutionError, ScopeError } from "../errors.ts";
import { toCreator } from "./creator.ts";
import { CYCLE, failAt, type Fault } from "./failure.ts";
import { type Job, refuseCycle } from "./job.ts";
import type { Getter, Node } from "./node.ts";
import type { Store } from "./store.ts";
import { keep } from "./teardown.ts";

const NEEDS_AWAIT: Fault = { type: ResolutionError, reason: "must be awaited; use resolveAsync" };
const NO_SCOPE: Fault = {
  type: ScopeError,
  reason: "is scoped; use container.scope()",
};
const NOT_GIVEN: Fault = { type: ScopeError, reason: "was not provided to container.scope()" };

/** Sets a node's getters, once its dependencies have theirs. */
export function setGetters(node: Node): void {
  const { slot, binding: { lifecycle, kind, async, edges } } = node;
  node.awaits = async;
  node.getters = node.targets.map((target, i) => {
    if (target?.awaits && edges[i]!.mode !== "lazy") node.awaits = true;
    return edges[i]!.link?.(target) ?? target!.get!;
  });
  const create: Getter = async || kind === "scope-value"
    ? () => refuse(node, async ? NEEDS_AWAIT : NOT_GIVEN)
    : toCreator(node);

  if (lifecycle === "transient") {
    // Declared cycles are ruled out, and any other comes back in by `resolve`: no check here.
    node.get = create;
    node.enter = (store, job) => createGuarded(node, create, store, job);
    return;
  }
  node.get = node.enter = lifecycle === "singleton"
    ? (store) => node.ready ? node.value : createOnce(node, create, store.root)
    : (store) => {
      const held = store.slots[slot];
      if (held) return held.value;
      if (store === store.root) throw failAt(NO_SCOPE, [node]);
      return createOnce(node, create, store);
    };
}

function createOnce(node: Node, create: Getter, owner: Store): unknown {
  if (owner.pending?.has(node)) refuse(node, NEEDS_AWAIT);
  // With no job: the instance outlives the one that happened to ask first.
  return keep(owner, node, createGuarded(node, create, owner));
}

function createGuarded(node: Node, create: Getter, store: Store, job?: Job): unknown {
  if (node.entered) throw failAt(CYCLE, [node]);
  node.entered = true;
  try {
    return create(store, job);
  } finally {
    node.entered = false;
  }
}

/** Throws the fault, unless a cycle is the real reason. */
function refuse(node: Node, fault: Fault): never {
  refuseCycle(node);
  throw failAt(fault, [node]);
}
