// The types that make the compiler check an inject list against a function or a constructor.

import type { Dependency, Injected } from "./dependency.ts";
import type { Lifecycle } from "./lifecycle.ts";

/** The options of `bind`, `bindClass` and `override`. */
export interface BindOptions<T = unknown, List = readonly Dependency[]> {
  /** How long an instance lives. The default is `"transient"`. */
  lifecycle?: Lifecycle;
  /** One entry for each parameter. The default is the factory's own `inject` property, or none. */
  inject?: List;
  /**
   * `true` for a plain function that returns a promise; an `async function` is detected. `false`
   * where the promise itself is the service.
   */
  async?: boolean;
  /** Closes a singleton or scoped instance in place of its own methods. `false` leaves it open. */
  dispose?: ((instance: T) => unknown) | false;
}

/** A function or a class that makes a `T` from what the inject list gives it. */
export type Factory<T, List extends readonly unknown[] = readonly []> =
  | ((...args: Injected<List>) => T | PromiseLike<T>)
  | (new (...args: Injected<List>) => T);

/**
 * A factory as the binders take it. Its inject list is the option `List`, or else its own `Mark`.
 * A class may not be given more arguments than it has `Params`.
 * @internal
 */
export type CheckedFactory<T, List, Mark, Params extends unknown[]> =
  (List extends readonly unknown[] ? List : Mark) extends infer Used extends readonly unknown[] ?
      & Factory<T, Used>
      & (Fits<Used, Params> extends true ? unknown
        : { error: "the inject list must be `as const`, with one entry for each parameter" })
    : never;

/** Whether a list of known length has no more entries than there are parameters. */
type Fits<List extends readonly unknown[], Params extends unknown[]> = number extends
  Params["length"] ? true
  : number extends List["length"] ? false
  : keyof List extends keyof Params ? true
  : false;

/**
 * Lets the compiler read a factory's `inject` property and a class's parameters.
 * @internal
 */
export type Declared<Mark, Params extends unknown[]> =
  & { readonly inject?: Mark }
  & ((new (...args: Params) => unknown) | object);
