import type { Lifecycle } from "../lifecycle.ts";

/** One entry of `bindings` in a container config. */
export interface BindingSpec {
  /** The name of an exported token, or a string alias: a name with neither `.` nor `#`. */
  token: string;
  /** The name of an exported class or function. */
  factory: string;
  /** How long an instance lives. */
  lifecycle: Lifecycle;
  /** Whether the factory's result is awaited. An `async function` is awaited anyway. */
  async_factory?: boolean;
  /** Whether the factory is given the dependencies that `static inject` or `inject()` declare. */
  auto_inject?: boolean;
}

/** A container config, as TOML, JSON or YAML hold it. */
export interface ContainerConfig {
  /** May be empty, but not absent. These replace what the modules bind. */
  bindings: readonly BindingSpec[];
  /** The names of modules, whose `register(builder)` runs before the bindings are applied. */
  modules?: readonly string[];
}

/** The keys of a config type, as values. */
export interface ConfigKeys<T> {
  /** The keys that must be present. */
  readonly requiredKeys: readonly (keyof T & string)[];
  /** The keys that may be left out. */
  readonly optionalKeys: readonly (keyof T & string)[];
}

/**
 * The keys of an entry of `bindings`.
 *
 * @example
 * ```ts
 * import { BindingSpec } from "@wharf/wharf";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(BindingSpec.requiredKeys, ["token", "factory", "lifecycle"]);
 * assertEquals(BindingSpec.optionalKeys, ["async_factory", "auto_inject"]);
 * ```
 */
export const BindingSpec: ConfigKeys<BindingSpec> = {
  requiredKeys: ["token", "factory", "lifecycle"],
  optionalKeys: ["async_factory", "auto_inject"],
};

/**
 * The keys of a container config.
 *
 * @example
 * ```ts
 * import { ContainerConfig } from "@wharf/wharf";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(ContainerConfig.requiredKeys, ["bindings"]);
 * assertEquals(ContainerConfig.optionalKeys, ["modules"]);
 * ```
 */
export const ContainerConfig: ConfigKeys<ContainerConfig> = {
  requiredKeys: ["bindings"],
  optionalKeys: ["modules"],
};
