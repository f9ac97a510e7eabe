/**
 * The base of the container's errors.
 *
 * @example
 * ```ts
 * import { Container, WharfError } from "@wharf/wharf";
 * import { assertThrows } from "@std/assert";
 *
 * assertThrows(() => new Container().resolve("clock"), WharfError);
 * ```
 */
export class WharfError extends Error {
  /** The name of the class, which survives minification. */
  override name = "WharfError";
}

/**
 * A token could not be resolved. If a factory threw, `cause` is what it threw.
 *
 * @example
 * ```ts
 * import { Container, ResolutionError } from "@wharf/wharf";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const container = new Container().bind("app", (db) => ({ db }), { inject: ["db"] });
 * const error = assertThrows(() => container.resolve("app"), ResolutionError);
 * assertEquals(error.path, ["app", "db"]);
 * ```
 */
export class ResolutionError extends WharfError {
  /** The name of the class. */
  override name = "ResolutionError";
  /** The names of the tokens, from the one asked for to the one at fault. */
  readonly path: readonly string[] = [];
}

/**
 * A service needs itself in order to be constructed.
 *
 * @example
 * ```ts
 * import { CircularDependencyError, Container } from "@wharf/wharf";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const container = new Container();
 * container.bind("hen", () => container.resolve("egg"));
 * container.bind("egg", () => container.resolve("hen"));
 * const error = assertThrows(() => container.resolve("hen"), CircularDependencyError);
 * assertEquals(error.cycle, ["hen", "egg", "hen"]);
 * ```
 */
export class CircularDependencyError extends ResolutionError {
  /** The name of the class. */
  override name = "CircularDependencyError";
  /** The names of the tokens on the cycle. The first is also the last. */
  readonly cycle: readonly string[] = [];
}

/**
 * A lifetime was broken: a scoped service outside a scope or inside a singleton, a scope value that
 * is missing, or the use of a closed scope or container.
 *
 * @example
 * ```ts
 * import { Container, ScopeError } from "@wharf/wharf";
 * import { assertThrows } from "@std/assert";
 *
 * class Session {}
 * const container = new Container().bindClass(Session, { lifecycle: "scoped" });
 * assertThrows(() => container.resolve(Session), ScopeError);
 * ```
 */
export class ScopeError extends WharfError {
  /** The name of the class. */
  override name = "ScopeError";
  /** The names of the tokens, from the one asked for to the one at fault. */
  readonly path: readonly string[] = [];
}

/**
 * A binding was refused, or `build()` found problems in the graph.
 *
 * @example
 * ```ts
 * import { BindingError, ContainerBuilder } from "@wharf/wharf";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const builder = new ContainerBuilder().bind("app", () => ({}), { inject: ["db", "log"] });
 * const error = assertThrows(() => builder.build(), BindingError);
 * assertEquals(error.problems.map((problem) => problem.path), [["app", "db"], ["app", "log"]]);
 * ```
 */
export class BindingError extends WharfError {
  /** The name of the class. */
  override name = "BindingError";
  /** From `build()`: every problem, as the error that resolving would give. Otherwise empty. */
  readonly problems: readonly (ResolutionError | ScopeError)[] = [];
}

/** One thing that is wrong with a container config. */
export interface ConfigurationProblem {
  /** The file, or `"config"` for an object in memory. */
  readonly file: string;
  /** Where in the file, as in `bindings[0].lifecycle`. Empty for the file as a whole. */
  readonly key: string;
  /** What is wrong, and what to do. */
  readonly message: string;
}

/**
 * A container config could not be loaded.
 *
 * @example
 * ```ts
 * import { ConfigurationError, loadContainer } from "@wharf/wharf";
 * import { assertEquals, assertRejects } from "@std/assert";
 *
 * const error = await assertRejects(() => loadContainer(JSON.parse("{}")), ConfigurationError);
 * assertEquals(error.problems.map((problem) => problem.key), ["bindings"]);
 * ```
 */
export class ConfigurationError extends WharfError {
  /** The name of the class. */
  override name = "ConfigurationError";
  /** Every problem that was found. */
  readonly problems: readonly ConfigurationProblem[] = [];
}
