import { type Edge, sameEdges, toEdges } from "./binding.ts";
import { within } from "./engine/job.ts";
import { BindingError } from "./errors.ts";
import { keyOf, nameOf } from "./token.ts";
import type { ClassToken, Token, TypedToken } from "./token.ts";

declare const injectedType: unique symbol;

/** An entry of an inject list that is not a token, such as `lazy(Clock)`. It injects a `T`. */
export interface Injection<T> {
  /**
   * Carries `T` for the compiler; absent at run time.
   * @internal
   */
  readonly [injectedType]: T;
}

/** An entry of an inject list. */
export type Dependency<T = unknown> = Token<T> | Injection<T>;

/** The arguments that an inject list gives to a factory. */
export type Injected<List extends readonly unknown[]> = {
  -readonly [I in keyof List]: List[I] extends Injection<infer T> ? T
    : List[I] extends TypedToken<infer T> ? T
    : List[I] extends ClassToken<infer T> ? T
    : unknown;
};

export function injection<T>(edge: Omit<Edge, "key">): Injection<T> {
  return { ...edge, key: keyOf(edge.token) } as unknown as Injection<T>;
}

/**
 * Injects `undefined` when the token is not bound, or is a scope value that was not given.
 *
 * @example
 * ```ts
 * import { ContainerBuilder, optional, token } from "@wharf/wharf";
 * import { assertEquals } from "@std/assert";
 *
 * const Port = token<number>("port");
 * const container = new ContainerBuilder()
 *   .bind("address", (port) => `localhost:${port ?? 80}`, { inject: [optional(Port)] })
 *   .build();
 * assertEquals(container.resolve("address"), "localhost:80");
 * ```
 *
 * @param token The token that may be missing.
 * @returns An entry for an inject list.
 */
export function optional<T>(token: Token<T>): Injection<NoInfer<T> | undefined> {
  return injection({
    mode: "optional",
    token,
    link: (target) =>
      target?.binding.kind === "scope-value"
        ? (store) => store.slots[target.slot]?.value
        : target?.get ?? (() => undefined),
  });
}

/**
 * Injects a function that resolves the token on each call. This defers a costly service, and breaks
 * a cycle as long as the constructor does not call the function.
 *
 * @example
 * ```ts
 * import { ContainerBuilder, lazy } from "@wharf/wharf";
 * import { assertStrictEquals } from "@std/assert";
 *
 * class Parent {
 *   constructor(readonly child: Child) {}
 * }
 * class Child {
 *   constructor(readonly parent: () => Parent) {}
 * }
 * const parent = new ContainerBuilder()
 *   .bindClass(Parent, { inject: [Child], lifecycle: "singleton" })
 *   .bindClass(Child, { inject: [lazy(Parent)] })
 *   .build()
 *   .resolve(Parent);
 * assertStrictEquals(parent.child.parent(), parent);
 * ```
 *
 * @param token The token to resolve later.
 * @returns An entry for an inject list.
 */
export function lazy<T>(token: Token<T>): Injection<() => NoInfer<T>> {
  return injection({
    mode: "lazy",
    token,
    link: () => (store, job) => () => within(job, () => store.resolve(token)),
  });
}

/**
 * Marks a function with its dependencies, as `static inject` marks a class. `bind` reads the mark,
 * and so does `auto_inject` in a config file.
 *
 * @example
 * ```ts
 * import { ContainerBuilder, inject, token } from "@wharf/wharf";
 * import { assertEquals } from "@std/assert";
 *
 * const Host = token<string>("host");
 * const makeUrl = inject([Host], (host) => new URL(`https://${host}`));
 * const container = new ContainerBuilder().bindValue(Host, "a.test").bind(URL, makeUrl).build();
 * assertEquals(container.resolve(URL).href, "https://a.test/");
 * ```
 *
 * @param dependencies One entry for each parameter.
 * @param factory The function to mark.
 * @returns The same function, with an `inject` property.
 */
export function inject<const List extends readonly Dependency[], T>(
  dependencies: List,
  factory: (...args: Injected<List>) => T,
): ((...args: Injected<List>) => T) & { readonly inject: List } {
  if (typeof factory !== "function") {
    throw new BindingError("Cannot mark the factory: call inject([A, B], factory)");
  }
  const edges = toEdges(factory, dependencies);
  if ("inject" in factory && !sameEdges(toEdges(factory, factory.inject), edges)) {
    throw new BindingError(
      `Cannot mark ${nameOf(factory)}: it has other dependencies already; wrap it in a function`,
    );
  }
  return Object.assign(factory, { inject: dependencies });
}
