// The sync path. Each node becomes a closure that calls the closures of its dependencies.

import { ResolutionError, ScopeError } from "../errors.ts";
import { CYCLE, failAt, Failure, type Fault, through } from "./failure.ts";
import { refuseCycle } from "./job.ts";
import type { Getter, Node } from "./node.ts";
import type { Store } from "./store.ts";
import { keep } from "./teardown.ts";

export type Callable = ((...args: unknown[]) => unknown) & (new (...args: unknown[]) => unknown);

const NEEDS_AWAIT: Fault = { type: ResolutionError, reason: "must be awaited; use resolveAsync" };
const NO_SCOPE: Fault = {
  type: ScopeError,
  reason: "is scoped; resolve it from container.scope()",
};
const NOT_GIVEN: Fault = { type: ScopeError, reason: "was not provided when the scope was opened" };
const STRAY_PROMISE: Fault = {
  type: ResolutionError,
  reason: "has a factory that returned a promise; bind it with async: true",
};

/** How many constructions are on the call stack. */
let depth = 0;

export function toGetter(node: Node): Getter {
  const { slot, binding: { lifecycle, kind, async } } = node;
  const create: Getter = async || kind === "scope-value"
    ? () => {
      refuseCycle(node);
      throw failAt(async ? NEEDS_AWAIT : NOT_GIVEN, [node]);
    }
    : toCreator(node);
  if (lifecycle === "transient") return create;

  function createOnce(owner: Store): unknown {
    if (owner.pending?.has(node)) {
      refuseCycle(node);
      throw failAt(NEEDS_AWAIT, [node]);
    }
    return keep(owner, node, create(owner));
  }
  if (lifecycle === "singleton") return (store) => node.ready ? node.value : createOnce(store.root);
  return (store) => {
    const value = store.slots[slot];
    if (value !== undefined || slot in store.slots) return value;
    if (store === store.root) throw failAt(NO_SCOPE, [node]);
    return createOnce(store);
  };
}

function toCreator(node: Node): Getter {
  const { getters, binding } = node;
  const make = binding.source as Callable;
  const isClass = binding.kind === "class";
  const arity = getters.length;
  const [a, b, c, d] = getters as [Getter, Getter, Getter, Getter];
  return (s, job) => {
    if (node.depth !== 0) throw cycleOnStack(node, s);
    node.depth = ++depth;
    try {
      // Spelled out, because an array of arguments costs more than the construction.
      switch (isClass ? arity : ~arity) {
        case 0:
          return new make();
        case 1:
          return new make(a(s, job));
        case 2:
          return new make(a(s, job), b(s, job));
        case 3:
          return new make(a(s, job), b(s, job), c(s, job));
        case 4:
          return new make(a(s, job), b(s, job), c(s, job), d(s, job));
        case ~0:
          return checked(node, make());
        case ~1:
          return checked(node, make(a(s, job)));
        case ~2:
          return checked(node, make(a(s, job), b(s, job)));
      }
      return call(node, getAll(getters, s, job));
    } catch (error) {
      throw through(node, error);
    } finally {
      node.depth = 0;
      depth--;
    }
  };
}

// Apart from its caller, whose arguments would otherwise be captured, and allocated on every call.
function getAll(getters: Getter[], ...[store, job]: Parameters<Getter>): unknown[] {
  return getters.map((get) => get(store, job));
}

/** Runs a node's class or function. */
export function call(node: Node, args: unknown[]): unknown {
  const make = node.binding.source as Callable;
  return node.binding.kind === "class" ? new make(...args) : checked(node, make(...args));
}

function checked(node: Node, value: unknown): unknown {
  if (value instanceof Promise && node.binding.async === undefined) {
    // The error below reports the mistake; a rejection must not also end the process.
    value.catch(() => {});
    throw new Failure(STRAY_PROMISE);
  }
  return value;
}

function cycleOnStack(node: Node, store: Store): Failure {
  const inner = [...store.registry.nodes.values()].filter((other) => other.depth >= node.depth);
  return failAt(CYCLE, [...inner.sort((x, y) => x.depth - y.depth), node]);
}
