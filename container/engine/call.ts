// Runs a marked function on its dependencies. What the function itself throws is passed on as it is.

import { toBinding } from "../binding.ts";
import { BindingError } from "../errors.ts";
import { nameOf } from "../token.ts";
import { createNode, type Node } from "./node.ts";
import { REGISTRY, type Registry } from "./registry.ts";
import type { Store } from "./store.ts";

/**
 * A function that `inject([...], fn)` has marked.
 * @internal
 */
export type Marked<T> = ((...args: never) => T) & { readonly inject: readonly unknown[] };

/** How a marked function is run. `inject` brings it, so that other apps do not bundle it. */
interface Caller {
  call<T>(store: Store, fn: Marked<T>): T;
  callAsync<T>(store: Store, fn: Marked<T>): Promise<Awaited<T>>;
}

export function makeCallable(marked: Marked<unknown>): void {
  const binding = toBinding(marked, "factory", Array.of, { inject: marked.inject, async: false });
  const nodes = new WeakMap<Registry, Node>();

  /** A node outside the registry's graph, whose service is the array of the arguments. */
  function nodeIn({ registry }: Store): Node {
    if (!nodes.has(registry)) nodes.set(registry, createNode(registry, binding));
    return nodes.get(registry)!;
  }

  // It is given the function, which may be a proxy of `marked`.
  const caller: Caller = {
    call: (store, fn) => fn(...store.lookUp(fn, nodeIn(store)) as never),
    async callAsync<T>(store: Store, fn: Marked<T>): Promise<Awaited<T>> {
      return await fn(...await store.resolveAsync(fn, nodeIn(store)) as never);
    },
  };
  Object.defineProperty(marked, REGISTRY, { value: caller, configurable: true });
}

export function callerOf(fn: Marked<unknown> & { [REGISTRY]?: Caller }): Caller {
  if (!fn?.[REGISTRY]) throw new BindingError(`Cannot call ${nameOf(fn)}: use inject([A, B], fn)`);
  return fn[REGISTRY];
}
