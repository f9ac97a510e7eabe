/** How long an instance lives. The strings and the {@linkcode Lifecycle} constants are the same. */
export type Lifecycle = "transient" | "singleton" | "scoped";

/**
 * The three lifecycles, by name.
 *
 * @example
 * ```ts
 * import { ContainerBuilder, Lifecycle } from "@wharf/wharf";
 * import { assertStrictEquals } from "@std/assert";
 *
 * class Cache {}
 * const container = new ContainerBuilder()
 *   .bindClass(Cache, { lifecycle: Lifecycle.SINGLETON })
 *   .build();
 * assertStrictEquals(container.resolve(Cache), container.resolve(Cache));
 * ```
 */
export const Lifecycle = {
  /** A new instance for every request. The caller closes it. */
  TRANSIENT: "transient",
  /** One instance for the container, closed with it. */
  SINGLETON: "singleton",
  /** One instance for each scope, closed with it. */
  SCOPED: "scoped",
} as const;

export const LIFECYCLES: readonly Lifecycle[] = ["transient", "singleton", "scoped"];
