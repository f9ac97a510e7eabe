import { ADD, Binder } from "./binder.ts";
import { type Binding, merge, refuse, toFactoryBinding } from "./binding.ts";
import { Container, REGISTRY } from "./container.ts";
import type { Dependency } from "./dependency.ts";
import { listOf } from "./engine/failure.ts";
import { link } from "./engine/link.ts";
import { BindingError } from "./errors.ts";
import type { BindOptions, CheckedFactory, Declared } from "./factory.ts";
import { keyOf, type Token } from "./token.ts";

/** A group of bindings. A file that exports `register` is a module too. */
export interface Module {
  /** Adds the module's bindings. It may install other modules, and may not be async. */
  register(builder: ContainerBuilder): void;
}

/**
 * Collects bindings, checks them as a whole, and builds sealed containers.
 *
 * @example
 * ```ts
 * import { ContainerBuilder } from "@wharf/wharf";
 * import { assertEquals } from "@std/assert";
 *
 * class Clock {
 *   now = () => Date.now();
 * }
 * class App {
 *   static inject = [Clock] as const;
 *   constructor(readonly clock: Clock) {}
 * }
 * const builder = new ContainerBuilder().bindClass(Clock).bindClass(App);
 *
 * using container = builder.override(Clock, () => ({ now: () => 0 })).build();
 * assertEquals(container.resolve(App).clock.now(), 0);
 * ```
 */
export class ContainerBuilder extends Binder {
  readonly #bindings = new Map<unknown, Binding>();
  readonly #modules = new Set<Module>();

  /**
   * Takes a binding in.
   * @internal
   */
  [ADD](binding: Binding): this {
    this.#bindings.set(binding.key, merge(this.#bindings.get(binding.key), binding));
    return this;
  }

  /** Whether the token is bound. */
  has(token: Token): boolean {
    return this.#bindings.has(keyOf(token));
  }

  /** Runs a module's `register`, unless this builder has run it before. */
  install(module: Module): this {
    if (this.#modules.has(module)) return this;
    // Marked first, so that modules may install each other.
    this.#modules.add(module);
    try {
      if (
        typeof module?.register !== "function" ||
        module.register(this) as unknown instanceof Promise
      ) {
        throw new BindingError("Cannot install: a module needs a sync register()");
      }
    } catch (error) {
      this.#modules.delete(module);
      throw error;
    }
    return this;
  }

  /** As `bind`, for a token that is bound already. Its lifecycle stays, unless one is given. */
  override<
    T,
    const List extends readonly Dependency[] | undefined = undefined,
    Mark = readonly [],
    Params extends unknown[] = unknown[],
  >(
    token: Token<T>,
    factory: Declared<Mark, Params> & NoInfer<CheckedFactory<T, List, Mark, Params>>,
    options?: BindOptions<NoInfer<T>, List>,
  ): this {
    const old = this.#bindings.get(keyOf(token)) ?? refuse(token, "nothing to override");
    const lifecycle = options?.lifecycle ?? old.lifecycle;
    this.#bindings.set(old.key, {
      ...toFactoryBinding(token, factory, { ...options, lifecycle }),
      ignoresScopeValue: old.ignoresScopeValue || old.kind === "scope-value",
    });
    return this;
  }

  /**
   * Checks the whole graph, constructs nothing, and returns a sealed container. Each call gives an
   * independent one.
   *
   * @throws {BindingError} With every missing dependency, cycle and captured scoped service.
   */
  build(): Container {
    const container = new Container();
    const registry = container[REGISTRY];
    this.#bindings.forEach((binding) => registry.set(binding));
    registry.sealed = true;
    const problems = link(registry, registry.nodes.values());
    if (problems.length) {
      throw Object.assign(new BindingError(`Cannot build the container:${listOf(problems)}`), {
        problems,
      });
    }
    return container;
  }
}
