import { ADD, Binder } from "./binder.ts";
import { type Binding, merge, refuse } from "./binding.ts";

import { Registry } from "./engine/registry.ts";
import { Store } from "./engine/store.ts";
import { close, closeAsync } from "./engine/teardown.ts";

import type { AsyncResolver, Resolver } from "./resolver.ts";
import { openScope, type Scope, type ScopeValue } from "./scope.ts";
import { keyOf, type Token } from "./token.ts";

/** @internal */
export const REGISTRY: unique symbol = Symbol();

/**
 * Constructs services and owns the singletons. One made with `new` takes bindings at any time, and
 * checks each part of the graph when it is first resolved. One from {@linkcode ContainerBuilder} is
 * checked in full and sealed.
 *
 * @example
 * ```ts
 * import { Container } from "@wharf/wharf";
 * import { assertEquals } from "@std/assert";
 *
 * class Pool {
 *   closed = false;
 *   close() {
 *     this.closed = true;
 *   }
 * }
 * const container = new Container().bindClass(Pool, { lifecycle: "singleton" });
 * const pool = container.resolve(Pool);
 * container.close();
 * assertEquals(pool.closed, true);
 * ```
 */
export class Container extends Binder implements Resolver, Disposable, AsyncDisposable {
  /**
   * The bindings and their state.
   * @internal
   */
  readonly [REGISTRY]: Registry = new Registry();
  readonly #store = new Store(this[REGISTRY]);

  /**
   * Takes a binding in.
   * @internal
   */
  [ADD](binding: Binding): this {
    const registry = this[REGISTRY];
    if (registry.sealed) refuse(binding.token, "the container is sealed; use the builder");
    if (this.#store.closed) refuse(binding.token, "the container is closed");
    registry.set(merge(registry.nodes.get(binding.key)?.binding, binding));
    return this;
  }

  /** Whether the token is bound. */
  has(token: Token): boolean {
    return this[REGISTRY].nodes.has(keyOf(token));
  }

  /**
   * Returns the token's service, constructing what it needs first.
   *
   * @throws {ResolutionError} If something is not bound, a factory throws, or one must be awaited.
   * @throws {ScopeError} If a scoped service is needed, or the container is closed.
   */
  resolve<T>(token: Token<T>): NoInfer<T> {
    return this.#store.resolve(token) as T;
  }

  /** As `resolve`, and awaits async factories. Independent ones run concurrently. */
  resolveAsync<T>(token: Token<T>): Promise<NoInfer<T>> {
    return this.#store.resolveAsync(token) as Promise<T>;
  }

  /** A view of this container whose `resolve` is `resolveAsync`. */
  asAsyncResolver(): AsyncResolver {
    return { resolve: (token) => this.resolveAsync(token) };
  }

  /** Opens a scope, with values for the tokens declared by `declareScopeValue`. */
  scope(values?: Iterable<ScopeValue>): Scope {
    return openScope(this.#store, values);
  }

  /**
   * Closes the singletons, newest first. A second call does nothing. Open scopes stop resolving,
   * and are still closed by whoever opened them.
   *
   * @throws {AggregateError} With each failure, and each resource that needs `closeAsync`.
   */
  close(): void {
    close(this.#store);
  }

  /** As `close`, but waits for constructions under way, and awaits each resource in turn. */
  closeAsync(): Promise<void> {
    return closeAsync(this.#store);
  }

  /** `close`, for `using`. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** `closeAsync`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.closeAsync();
  }
}
