import "./dispose_symbols.ts";
import { callerOf, type Marked } from "./engine/call.ts";
import { undecorated } from "./engine/node.ts";
import { REGISTRY, type Registry } from "./engine/registry.ts";
import { Store } from "./engine/store.ts";
import { close, closeAsync } from "./engine/teardown.ts";
import { ScopeError } from "./errors.ts";
import type { AsyncResolver, Resolver } from "./resolver.ts";
import { nameOf, type Token } from "./token.ts";

/** One unit of work, such as a request. It owns one instance of each scoped service. */
export interface Scope extends Resolver, Disposable, AsyncDisposable {
  /** Returns the token's service. Singletons come from the container. */
  resolve<T>(token: Token<T>): NoInfer<T>;
  /** As `resolve`, and awaits async factories. */
  resolveAsync<T>(token: Token<T>): Promise<NoInfer<T>>;
  /** A view of this scope whose `resolve` is `resolveAsync`. */
  asAsyncResolver(): AsyncResolver;
  /**
   * Closes the scoped instances, each before what it depends on. A second call does nothing.
   *
   * @throws {AggregateError} With each failure, and each resource that needs `closeAsync`.
   */
  close(): void;
  /** As `close`, but waits for constructions under way, and awaits each resource in turn. */
  closeAsync(): Promise<void>;
}

/**
 * What a container's own scopes can do, beyond {@linkcode Scope}.
 * @internal
 */
export interface Calls {
  /** Runs a function that `inject([...], fn)` has marked, with its dependencies as its arguments. */
  call?<T>(fn: Marked<T>): T;
  /** As `call`, and awaits async factories first. */
  callAsync?<T>(fn: Marked<T>): Promise<Awaited<T>>;
}

/**
 * Optional methods that can be called without a check. The compiler adds `undefined` to the type of
 * an optional member unless that type mentions `void`.
 * @internal
 */
export type Unchecked<Methods> = {
  [Name in keyof Methods]: NonNullable<Methods[Name]> | (NonNullable<Methods[Name]> & void);
};

/**
 * A {@linkcode Scope} as a container opens it, which also has `call` and `callAsync`. Any `Scope`
 * can be assigned to it, so a variable that began as `container.scope()` can take a test's stub.
 */
export interface ContainerScope extends Scope, Unchecked<Calls> {}

/** A value for one scope, made by {@linkcode provide}. */
export interface ScopeValue {
  /** A token declared by `declareScopeValue`. */
  readonly token: Token;
  /** What the token resolves to in that scope. */
  readonly value: unknown;
}

/**
 * Pairs a token with its value for one scope. The scope never closes the value.
 *
 * @example
 * ```ts
 * import { ContainerBuilder, provide, token } from "@wharf/wharf";
 * import { assertEquals } from "@std/assert";
 *
 * const User = token<string>("user");
 * const container = new ContainerBuilder().declareScopeValue(User).build();
 * using scope = container.scope([provide(User, "ada")]);
 * assertEquals(scope.resolve(User), "ada");
 * ```
 *
 * @param token A token declared by `declareScopeValue`.
 * @param value What it resolves to.
 * @returns An entry for `container.scope([...])`.
 */
export function provide<T>(token: Token<T>, value: NoInfer<T>): ScopeValue {
  return { token, value };
}

export function openScope(root: Store, values: Iterable<ScopeValue> | undefined): ContainerScope {
  if (!root.isOpen()) throw new ScopeError("Cannot open a scope: the container is closed");
  const store = new Store(root.registry, root);
  if (values) {
    for (const { token, value } of values) {
      const node = undecorated(root.registry.find(token));
      if (node?.binding.kind === "scope-value") store.slots[node.slot!] = { value };
      else if (!node?.binding.wasScopeValue) {
        throw new ScopeError(`Cannot provide ${nameOf(token)}: use builder.declareScopeValue`);
      }
    }
  }
  return new OpenScope(store);
}

export class OpenScope implements ContainerScope {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  get [REGISTRY](): Registry {
    return this.#store.registry;
  }

  resolve<T>(token: Token<T>): T {
    return this.#store.resolve(token) as T;
  }

  resolveAsync<T>(token: Token<T>): Promise<T> {
    return this.#store.resolveAsync(token) as Promise<T>;
  }

  call<T>(fn: Marked<T>): T {
    return callerOf(fn).call(this.#store, fn);
  }

  async callAsync<T>(fn: Marked<T>): Promise<Awaited<T>> {
    return await callerOf(fn).callAsync(this.#store, fn);
  }

  asAsyncResolver(): AsyncResolver {
    return { resolve: (token) => this.resolveAsync(token) };
  }

  close(): void {
    close(this.#store);
  }

  closeAsync(): Promise<void> {
    return closeAsync(this.#store);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.closeAsync();
  }
}
