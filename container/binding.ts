// A binding is immutable data, so every container that one builder builds can share it.

import type { Failure } from "./engine/failure.ts";
import type { Getter, Node } from "./engine/node.ts";
import { BindingError } from "./errors.ts";
import { type Lifecycle, LIFECYCLES } from "./lifecycle.ts";
import { isToken, keyOf, nameOf } from "./token.ts";

/** An entry of an inject list. */
export interface Edge {
  readonly token: unknown;
  readonly mode?: "optional" | "lazy" | "resolver" | "consumer";
  /** Gives the real token, if `token` is an arrow such as `() => Later` and is not itself bound. */
  readonly arrow?: () => unknown;
  // An entry brings its own code, so that an app bundles only the kinds that it uses.
  /** Gives the getter to use in place of `own`, which is the target's if the entry is eager. */
  readonly link?: (target: Node | undefined, holder: Node, own: Getter) => Getter;
  /** Called by a check that finds no target. It returns what is wrong, if anything is. */
  readonly check?: (holder: Node) => Failure | undefined;
}

/** How a binding provides its value. */
export type BindingKind = "class" | "factory" | "value" | "alias" | "collection" | "scope-value";

/** @internal */
export interface Binding {
  readonly token: unknown;
  readonly kind: BindingKind;
  /** The class, the function or the value. */
  readonly source: unknown;
  readonly edges: readonly Edge[];
  readonly lifecycle: Lifecycle;
  /** Undefined where nobody said: a promise from the factory is then awaited if one comes. */
  readonly async: boolean | undefined;
  readonly dispose: ((instance: unknown) => unknown) | false | undefined;
  /** Set where an override replaced a scope value: scopes may still be given one. */
  readonly wasScopeValue?: boolean;
  /** Whether it wraps another binding of its token, which is its first dependency. */
  readonly decorates?: boolean;
}

export interface Options {
  inject?: unknown;
  lifecycle?: Lifecycle;
  async?: boolean;
  dispose?: unknown;
}

const NO_TOKEN = "is not a token (circular import?)";
const OPTIONS = ["inject", "lifecycle", "async", "dispose"];

export function refuse(token: unknown, reason: string): never {
  throw new BindingError(`Cannot bind ${nameOf(token)}: ${reason}`);
}

export function isAsyncFunction(value: unknown): boolean {
  return (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === "AsyncFunction";
}

/** The options replace the inject list and the lifecycle that `factory` or its token carries. */
export function toBinding(
  token: unknown,
  kind: BindingKind,
  source: unknown,
  options: Options,
  factory?: Options,
): Binding {
  if (!isToken(token)) refuse(token, `it ${NO_TOKEN}`);
  for (const key in options) {
    if (!OPTIONS.includes(key)) {
      refuse(token, `the options are { ${OPTIONS.join(", ")} }, not "${key}"`);
    }
  }
  const {
    // Each class has a shape of its own, so `factory.inject` would miss V8's cache every time.
    inject = Reflect.get(Object(factory), "inject") ?? [],
    lifecycle = lifecycleMark(factory) ?? lifecycleMark(factory && token) ?? "transient",
    dispose,
  } = options;
  if (!LIFECYCLES.includes(lifecycle)) {
    refuse(token, `the lifecycles are ${LIFECYCLES.join(", ")}, not "${lifecycle}"`);
  }
  if (dispose && (typeof dispose !== "function" || lifecycle === "transient")) {
    refuse(token, "dispose must be a function, on a singleton or scoped binding");
  }
  return {
    token,
    kind,
    source,
    edges: toEdges(token, inject),
    lifecycle,
    async: options.async ?? (kind === "factory" && (isAsyncFunction(source) || undefined)),
    dispose: dispose as Binding["dispose"],
  };
}

/** A class's `static lifecycle`, even if it is misspelt. Any other value has some other purpose. */
function lifecycleMark(marked: unknown): Lifecycle | undefined {
  const mark = Reflect.get(Object(marked), "lifecycle");
  if (typeof mark === "string" && /^(sing|scop|tran)/i.test(mark)) return mark as Lifecycle;
}

/** The binding of a class or a function. */
export function toFactoryBinding(
  token: unknown,
  factory: unknown,
  options: Options = {},
  kind?: "class",
): Binding {
  if (typeof factory !== "function") {
    refuse(token, "the factory is not a function; use bindValue or overrideValue");
  }
  return toBinding(token, kind ?? kindOf(factory), factory, options, factory as Options);
}

function kindOf(factory: object): BindingKind {
  const prototype = Object.getOwnPropertyDescriptor(factory, "prototype");
  // Inherited ones count too, which `Object.keys` would miss.
  const methods = [];
  for (const name in prototype?.value) methods.push(name);
  // A `class` has a fixed prototype, and an older one such as EventEmitter enumerable methods.
  const isClass = prototype?.writable === false || methods.length > 0;
  return isClass ? "class" : "factory";
}

export function toEdges(owner: unknown, list: unknown): Edge[] {
  if (!Array.isArray(list)) refuse(owner, "inject must be an array");
  // Changed in place: an app's bindings are made before V8 has optimised a callback for `map`.
  const edges = [...list];
  for (let index = 0; index < edges.length; index++) {
    const entry = edges[index];
    if (isToken(entry)) edges[index] = { token: entry };
    else if (!isToken(entry?.token)) refuse(owner, `dependency ${index + 1} ${NO_TOKEN}`);
  }
  return edges;
}

function sameEdge(a: Edge, b: Edge): boolean {
  return keyOf(a.token) === keyOf(b.token) && a.mode === b.mode;
}

export function sameEdges(a: readonly Edge[], b: readonly Edge[]): boolean {
  return a.length === b.length && a.every((edge, index) => sameEdge(edge, b[index]!));
}

/** What a token is bound to after a further bind: collections grow, and nothing else may change. */
export function merge(old: Binding, next: Binding): Binding {
  if (old.kind === "collection" && next.kind === old.kind) {
    const added = next.edges.filter((edge) => !old.edges.some((member) => sameEdge(member, edge)));
    return { ...old, edges: [...old.edges, ...added] };
  }
  const fields = ["kind", "source", "lifecycle", "async", "dispose"] as const;
  const sameFields = fields.every((field) => Object.is(old[field], next[field]));
  if (sameFields && sameEdges(old.edges, next.edges)) return old;
  refuse(next.token, "it is already bound; use builder.override or overrideValue");
}
