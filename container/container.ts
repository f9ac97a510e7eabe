import "./dispose_symbols.ts";
import { ADD, Binder } from "./binder.ts";
import { type Binding, merge, refuse } from "./binding.ts";
import { ContainerBuilder, INHERIT } from "./builder.ts";
import { callerOf, type Marked } from "./engine/call.ts";
import { REGISTRY, Registry } from "./engine/registry.ts";
import { start } from "./engine/start.ts";
import { close, closeAsync } from "./engine/teardown.ts";
import type { AsyncResolver, Resolver } from "./resolver.ts";
import { type ContainerScope, openScope, type ScopeValue } from "./scope.ts";
import { keyOf, type Token } from "./token.ts";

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
  readonly #store = this[REGISTRY].root;

  /**
   * Takes a binding in.
   * @internal
   */
  [ADD](binding: Binding): this {
    const registry = this[REGISTRY];
    if (registry.sealed) refuse(binding.token, "the container is sealed; use the builder");
    if (this.#store.closed) refuse(binding.token, "the container is closed");
    const key = keyOf(binding.token);
    const node = registry.nodes.get(key);
    if (node) node.binding = merge(node.binding, binding);
    else registry.add(binding, key);
    registry.version++;
    return this;
  }

  /** Whether the token is bound. */
  has(token: Token): boolean {
    return !!this[REGISTRY].find(token);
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

  /**
   * Runs a function that `inject([...], fn)` has marked, with its dependencies as its arguments.
   * What the function returns or throws is passed on as it is.
   */
  call<T>(fn: Marked<T>): T {
    return callerOf(fn).call(this.#store, fn);
  }

  /** As `call`, and awaits async factories first. */
  async callAsync<T>(fn: Marked<T>): Promise<Awaited<T>> {
    return await callerOf(fn).callAsync(this.#store, fn);
  }

  /**
   * Constructs every singleton, independent ones concurrently. After that, `resolve` works on async
   * singletons too.
   *
   * @throws {AggregateError} With every failure, once the container has been closed.
   */
  async start(): Promise<this> {
    await start(this[REGISTRY]);
    return this;
  }

  /**
   * Builds a sealed container that has this one's bindings, and those that `configure` adds or
   * shadows. It shares this container's singletons, and closes only its own.
   *
   * @throws {BindingError} As `build()` does.
   */
  child(configure: (builder: ContainerBuilder) => void): Container {
    return new ContainerBuilder()[INHERIT](this[REGISTRY]).install({ register: configure }).build();
  }

  /** A view of this container whose `resolve` is `resolveAsync`. */
  asAsyncResolver(): AsyncResolver {
    return { resolve: (token) => this.resolveAsync(token) };
  }

  /** Opens a scope, with values for the tokens declared by `declareScopeValue`. */
  scope(values?: Iterable<ScopeValue>): ContainerScope {
    return openScope(this.#store, values);
  }

  /**
   * Closes the singletons, each before what it depends on. A second call does nothing. Open scopes
   * stop resolving, and are still closed by whoever opened them.
   *
   * @throws {AggregateError} With each failure, and each resource that needs `closeAsync`.
   */
  close(): void {
    close(this.#store);
  }

  /**
   * As `close`, and awaits each resource in turn. First it waits for constructions under way, for
   * scopes and children that are closing, and for the HTTP handlers that are running.
   */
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
