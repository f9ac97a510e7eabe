import { type Edge, sameEdges, toEdges } from "./binding.ts";
import { makeCallable } from "./engine/call.ts";
import { describeThrown, unbound } from "./engine/failure.ts";
import { offersScoped } from "./engine/getter.ts";
import { allowLateLookups, resolveLate } from "./engine/late.ts";
import { undecorated } from "./engine/node.ts";
import { BindingError } from "./errors.ts";
import type { Lifecycle } from "./lifecycle.ts";
import { refuseOtherVersion } from "./registry_of.ts";
import { type ClassToken, nameOf, type Token, type TypedToken } from "./token.ts";

declare const injectedType: unique symbol;
declare const madeByUses: unique symbol;

/**
 * An entry of an inject list that is not a token, such as `lazy(Clock)`. It injects a `T`. `_Needs`
 * is the token that must be bound for that, where the compiler knows of one. No member mentions it,
 * so any two entries that inject a `T` can take each other's place.
 */
export interface Injection<T, _Needs = unknown> {
  /**
   * Carries `T` for the compiler; absent at run time.
   * @internal
   */
  readonly [injectedType]: T;
}

/** An entry of an inject list. */
export type Dependency<T = unknown> = Token<T> | Injection<T>;

/**
 * An inject list made by {@linkcode uses}. No member mentions `_List`, so any such list can take the
 * place of any other in a subclass, and the binders can still read its entries.
 */
export interface Uses<_List extends readonly Dependency[]> extends ReadonlyArray<Dependency> {
  /**
   * Tells it from other arrays, for the compiler; absent at run time.
   * @internal
   */
  readonly [madeByUses]: true;
}

/**
 * The entries of an inject list, as a tuple.
 * @internal
 */
export type Entries<List extends readonly unknown[]> = List extends Uses<infer Tuple> ? Tuple
  : List;

/**
 * What one entry of an inject list gives.
 * @internal
 */
export type ServiceOf<Entry> = Entry extends Injection<infer T> ? T
  : Entry extends TypedToken<infer T> ? T
  : Entry extends ClassToken<infer T> ? T
  : unknown;

/** The arguments that an inject list gives to a factory. */
export type Injected<List extends readonly unknown[]> = Services<Entries<List>>;

/** @internal */
export type Services<Tuple extends readonly unknown[]> = {
  -readonly [Index in keyof Tuple]: ServiceOf<Tuple[Index]>;
};

export function injection<T>(edge: Edge): Injection<T> {
  return edge as unknown as Injection<T>;
}

/**
 * Makes the inject list of a class: one entry for each parameter of its constructor, in order. A
 * subclass can replace the list with one of its own.
 *
 * @example
 * ```ts
 * import { ContainerBuilder, uses } from "@wharf/wharf";
 * import { assertInstanceOf } from "@std/assert";
 *
 * class Clock {}
 * class Report {
 *   static inject = uses(Clock);
 *   constructor(readonly clock: Clock) {}
 * }
 * const container = new ContainerBuilder().bindClass(Clock).bindClass(Report).build();
 * assertInstanceOf(container.resolve(Report).clock, Clock);
 * ```
 *
 * @param dependencies Tokens, and entries such as `lazy(Clock)`.
 * @returns The list, for `static inject`.
 */
export function uses<const List extends readonly Dependency[]>(...dependencies: List): Uses<List> {
  return dependencies as readonly Dependency[] as Uses<List>;
}

/** Stands in for the token of an arrow that threw, since a check must run to its end. */
class Unreadable {
  constructor(readonly name: string) {}
}

/** The token as a function that gives the real token, if it looks like `() => Later`. */
function asArrow(token: unknown): (() => unknown) | undefined {
  const isArrow = typeof token === "function" && !token.prototype && token.length === 0;
  if (!isArrow || "inject" in token) return;
  return () => {
    try {
      return token();
    } catch (error) {
      return new Unreadable(`${token} (${describeThrown(error)})`);
    }
  };
}

/**
 * As below, for a token that is declared later or in an import cycle: `optional(() => Later)`.
 *
 * @example
 * ```ts
 * import { optional, uses } from "@wharf/wharf";
 *
 * class Report {
 *   static inject = uses(optional(() => Cache));
 *   constructor(readonly cache?: Cache) {}
 * }
 * class Cache {}
 * ```
 *
 * @param arrow Gives the token. It is called when the graph is checked.
 * @returns An entry for an inject list.
 */
export function optional<Later>(
  arrow: () => Later & (ClassToken<unknown> | TypedToken<unknown>),
): Injection<ServiceOf<Later> | undefined>;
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
export function optional<T>(token: Token<T>): Injection<NoInfer<T> | undefined>;
export function optional(token: Token): Injection<unknown> {
  // A function with a name may be a token that is not bound, and must not be called.
  const arrow = (token as { name?: string })?.name ? undefined : asArrow(token);
  return injection({
    mode: "optional",
    token,
    arrow,
    check(holder) {
      const later = arrow?.();
      if (later instanceof Unreadable) return unbound(holder.registry, later);
    },
    link(target, holder, own) {
      refuseOtherVersion(holder);
      if (!target) return () => undefined;
      const { binding, slot } = undecorated(target)!;
      if (binding.kind !== "scope-value") return own;
      return (store) => {
        // The target's own getter tells a singleton why it may not have the value.
        const isRefused = store !== store.root && !offersScoped(store);
        return store.slots[slot!] || isRefused ? own(store) : undefined;
      };
    },
  });
}

/**
 * As below, for a token that is declared later or in an import cycle: `lazy(() => Later)`.
 *
 * @example
 * ```ts
 * import { lazy, uses } from "@wharf/wharf";
 *
 * class Author {
 *   static inject = uses(lazy(() => Book));
 *   constructor(readonly book: () => Book) {}
 * }
 * class Book {
 *   static inject = uses(Author);
 *   constructor(readonly author: Author) {}
 * }
 * ```
 *
 * @param arrow Gives the token. It is called when the graph is checked.
 * @returns An entry for an inject list.
 */
export function lazy<Later>(
  arrow: () => Later & (ClassToken<unknown> | TypedToken<unknown>),
): Injection<() => ServiceOf<Later>, Later>;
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
export function lazy<T, const Needs = unknown>(
  token: Token<T> & Needs,
): Injection<() => NoInfer<T>, NoInfer<Needs>>;
export function lazy(token: Token): Injection<() => unknown> {
  const arrow = asArrow(token);
  return injection({
    mode: "lazy",
    token,
    arrow,
    check: (holder) => unbound(holder.registry, arrow?.() ?? token),
    link(target, holder) {
      allowLateLookups(holder);
      return (store, job) => () =>
        resolveLate("lookUp", { store, job, holder }, target!.binding.token, target);
    },
  });
}

/**
 * Marks a function with its dependencies, as `static inject` marks a class. `bind` and `call` read
 * the mark, and so does `auto_inject` in a config file.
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
 * @param options The default `lifecycle` of its bindings, as `static lifecycle` is for a class.
 * @returns The same function, with an `inject` property.
 */
export function inject<const List extends readonly Dependency[], T>(
  dependencies: List,
  factory: (...args: Injected<List>) => T,
  options: { lifecycle?: Lifecycle } = {},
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
  const { lifecycle } = options;
  const marked = (factory as typeof options).lifecycle;
  if (lifecycle && marked && lifecycle !== marked) {
    throw new BindingError(
      `Cannot mark ${nameOf(factory)}: it is ${marked} already; wrap it in a function`,
    );
  }
  const result = Object.assign(factory, lifecycle && { lifecycle }, { inject: dependencies });
  makeCallable(result);
  return result;
}
