import { ADD, Binder } from "./binder.ts";
import {
  type Binding,
  merge,
  type Options,
  refuse,
  toBinding,
  toFactoryBinding,
} from "./binding.ts";
import { Container } from "./container.ts";
import type { Dependency } from "./dependency.ts";
import { checkAll } from "./engine/check.ts";
import { REGISTRY, type Registry } from "./engine/registry.ts";
import { BindingError } from "./errors.ts";
import type { BindOptions, CheckedFactory, DecorateOptions, Decorator } from "./factory.ts";
import type { Lifecycle } from "./lifecycle.ts";
import { keyOf, nameOf, type Token } from "./token.ts";

/** @internal */
export const INHERIT: unique symbol = Symbol();

/** The arguments of a call to `decorate`. */
type Decoration = [token: unknown, decorator: unknown, options: Options];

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
 * import { ContainerBuilder, uses } from "@wharf/wharf";
 * import { assertEquals } from "@std/assert";
 *
 * class Clock {
 *   now = () => Date.now();
 * }
 * class App {
 *   static inject = uses(Clock);
 *   constructor(readonly clock: Clock) {}
 * }
 * const builder = new ContainerBuilder().bindClass(Clock).bindClass(App);
 *
 * using container = builder.override(Clock, () => ({ now: () => 0 })).build();
 * assertEquals(container.resolve(App).clock.now(), 0);
 * ```
 */
export class ContainerBuilder extends Binder {
  #bindings = new Map<unknown, Binding>();
  #decorations: Decoration[] = [];
  #modules = new Set<Module>();
  #parent: Registry | undefined;

  /**
   * Takes a binding in.
   * @internal
   */
  [ADD](binding: Binding): this {
    const key = keyOf(binding.token);
    // A child adds to its parent's collections, and shadows its other bindings.
    const extendsCollection = binding.kind === "collection" &&
      this.#bindingOf(key)?.kind === binding.kind;
    const old = extendsCollection ? this.#bindingOf(key) : this.#bindings.get(key);
    this.#bindings.set(key, old ? merge(old, binding) : binding);
    return this;
  }

  /**
   * Makes this the builder of a child container.
   * @internal
   */
  [INHERIT](parent: Registry): this {
    this.#parent = parent;
    this.#modules = new Set(parent.sealed);
    return this;
  }

  /** Whether the token is bound. */
  has(token: Token): boolean {
    return !!this.#bindingOf(token);
  }

  /** A builder with the same bindings. Changing either one leaves the other as it is. */
  clone(): ContainerBuilder {
    const clone = new ContainerBuilder();
    clone.#bindings = new Map(this.#bindings);
    clone.#decorations = [...this.#decorations];
    clone.#modules = new Set(this.#modules);
    clone.#parent = this.#parent;
    return clone;
  }

  /** Runs a module's `register`, unless this builder has run it before. */
  install(module: Module): this {
    if (this.#modules.has(module)) return this;
    // Marked first, so that modules may install each other.
    this.#modules.add(module);
    try {
      const isSync = typeof module?.register === "function" &&
        !(module.register(this) as unknown instanceof Promise);
      if (!isSync) {
        throw new BindingError(
          "Cannot install: a module needs a sync register(), and child() a sync function",
        );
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
    Given = unknown,
    Wanted extends unknown[] = unknown[],
  >(
    token: Token<T>,
    factory: CheckedFactory<T, List, Mark, Params, Given, Wanted>,
    options?: BindOptions<NoInfer<T>, List>,
  ): this {
    const lifecycle = options?.lifecycle ?? this.#lifecycleOf(token);
    return this.#replace(toFactoryBinding(token, factory, { ...options, lifecycle }));
  }

  /** As `bindValue`, for a token that is bound already. The value is never closed. */
  overrideValue<T>(token: Token<T>, value: NoInfer<T>): this {
    return this.#replace(toBinding(token, "value", value, { lifecycle: this.#lifecycleOf(token) }));
  }

  /**
   * Wraps a token's service: `decorator` takes it, then what `inject` lists, and returns what the
   * token resolves to. A later call wraps the result of an earlier one. The lifecycle stays. The
   * inner service is closed as before, and the wrapper only by the `dispose` option.
   */
  decorate<T, const List extends readonly Dependency[] = readonly []>(
    token: Token<T>,
    decorator: NoInfer<Decorator<T, List>>,
    options: DecorateOptions<NoInfer<T>, List> = {},
  ): this {
    this.#decorations.push([token, decorator, options]);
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
    if (this.#parent) registry.inherit(this.#parent);
    this.#bindings.forEach(registry.add, registry);
    for (const decoration of this.#decorations) this.#wrap(registry, decoration);
    registry.sealed = new Set(this.#modules);
    checkAll(registry);
    return container;
  }

  #bindingOf(token: unknown): Binding | undefined {
    return this.#bindings.get(keyOf(token)) ?? this.#parent?.find(token)?.binding;
  }

  /** How long a token's service lives. An alias has its target's lifecycle. */
  #lifecycleOf(token: unknown): Lifecycle | undefined {
    // A set, so that a cycle of aliases ends.
    const tokens = new Set([token]);
    for (const next of tokens) {
      const binding = this.#bindingOf(next);
      if (binding?.kind !== "alias") return binding?.lifecycle;
      tokens.add(binding.edges[0]!.token);
    }
  }

  #replace(binding: Binding): this {
    const old = this.#bindingOf(binding.token) ?? refuse(binding.token, "nothing to override");
    const wasScopeValue = old.wasScopeValue || old.kind === "scope-value";
    this.#bindings.set(keyOf(binding.token), { ...binding, wasScopeValue });
    return this;
  }

  /** Moves a token's node to a private token, and binds the decorator in its place. */
  #wrap(registry: Registry, [token, decorator, options]: Decoration): void {
    const inner = registry.find(token);
    const innerToken = { name: `undecorated ${nameOf(token)}` };
    if (inner) registry.nodes.set(innerToken, inner);
    const binding = toFactoryBinding(token, decorator, {
      ...options,
      inject: [innerToken, ...options.inject as [] ?? []],
      lifecycle: this.#lifecycleOf(token),
      // A wrapper often passes `close` on, which would close the inner service twice.
      dispose: options.dispose ?? false,
    });
    registry.add({ ...binding, decorates: true });
  }
}
