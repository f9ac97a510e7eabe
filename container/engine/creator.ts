// Runs a class or a function on the values of its dependencies.

import type { Edge } from "../binding.ts";
import { ResolutionError, WharfError } from "../errors.ts";
import { extendPath, Failure } from "./failure.ts";
import { createSingleton, getterOf } from "./getter.ts";
import { type Box, type Job, refuseCycle, trackJob } from "./job.ts";
import type { Getter, Node } from "./node.ts";
import { remember } from "./ownership.ts";
import { classCreator, functionCreator } from "./shapes.ts";
import type { Store } from "./store.ts";

export type Callable = ((...args: unknown[]) => unknown) & (new (...args: unknown[]) => unknown);

/** The sync path cannot wait for the node. If that is because of a cycle, the error says so. */
export function refuseToWait(node: Node): never {
  refuseCycle(node);
  const reason = "must be awaited; use resolveAsync";
  throw new Failure({ type: ResolutionError, reason }, node.binding);
}

/** Makes what constructs the instances of a transient or scoped node. */
export function toCreator(node: Node): Getter {
  const { kind, async, edges } = node.binding;
  const getters = edges.map((edge, index) => getterOfEdge(node, edge, node.targets[index]));
  const toShaped = kind === "class" ? classCreator : functionCreator;
  const shaped = !async && toShaped(node, getters);
  return shaped || ((store, job) => create(node, store, job));
}

/**
 * Constructs an instance of any node. A singleton's store is its container's. A deep graph has one
 * stack frame of this for each level, which a default parameter or nested calls would make larger.
 */
export function create(node: Node, store?: Store, job?: Job): unknown {
  store ??= node.registry.root;
  const { edges } = node.binding;
  if (node.binding.async) refuseToWait(node);
  try {
    const args = new Array(edges.length);
    for (let index = 0; index < edges.length; index++) {
      const edge = edges[index]!;
      const target = node.targets[index]!;
      // A singleton needs no getter, which would cost a closure and a stack frame.
      const isPlainSingleton = !edge.link && target.binding.lifecycle === "singleton";
      if (isPlainSingleton) args[index] = target.ready ? target.value : createSingleton(target);
      else args[index] = getterOfEdge(node, edge, target)(store, job);
    }
    const value = runFactory(node, args);
    return node.binding.kind === "class" ? value : refusePromise(node, store, value);
  } catch (error) {
    throw extendPath(node, error);
  }
}

/** The getter for one entry of the node's inject list. */
export function getterOfEdge(node: Node, edge: Edge, target?: Node): Getter {
  const own = (target && edge.mode !== "lazy" && getterOf(target)) as Getter;
  return edge.link?.(target, node, own) ?? own;
}

export function runFactory(node: Node, args: unknown[]): unknown {
  const factory = node.binding.source as Callable;
  return node.binding.kind === "class" ? new factory(...args) : factory(...args);
}

/** Whether a plain function returned a promise, and its binding does not say what that means. */
export function isUnannouncedPromise(node: Node, value: unknown): value is Promise<unknown> {
  return node.binding.async === undefined && value instanceof Promise;
}

/**
 * The sync path cannot wait for a promise, but the work behind it has begun. So the store takes over
 * what it gives, to close it, and to serve the next call if it is a singleton or scoped.
 */
export function refusePromise(node: Node, store: Store, value: unknown): unknown {
  if (!isUnannouncedPromise(node, value)) return value;
  const promise = value.then((service): Box => [remember(store, node, service)], (error) => {
    throw extendPath(node, error);
  });
  trackJob({ node, waiters: [], promise }, store);
  throw new WharfError("it returned a promise; use resolveAsync");
}
