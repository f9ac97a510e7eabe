// What `currentScope()` gives to a singleton's factory, and to the timers and promises that it starts.

import { callerOf, type Marked } from "../engine/call.ts";
import { asSingleton } from "../engine/getter.ts";
import type { Node } from "../engine/node.ts";
import type { ContainerScope } from "../scope.ts";

/** A scope that resolves as the singleton's own dependencies do, so a scoped token is an error. */
export function singletonView(singleton: Node): ContainerScope {
  const { root } = singleton.registry;
  const view: ContainerScope = {
    resolve: (token) => asSingleton(singleton, () => root.resolve(token)) as never,
    resolveAsync: (token) => asSingleton(singleton, () => root.resolveAsync(token)) as never,
    call: (fn) => asSingleton(singleton, () => callerOf(fn).call(root, fn)),
    async callAsync<T>(fn: Marked<T>): Promise<Awaited<T>> {
      return await asSingleton(singleton, () => callerOf(fn).callAsync(root, fn));
    },
    asAsyncResolver: () => ({ resolve: view.resolveAsync }),
    // It owns nothing.
    close(): void {},
    closeAsync: () => Promise.resolve(),
    [Symbol.dispose](): void {},
    [Symbol.asyncDispose]: () => Promise.resolve(),
  };
  return view;
}
