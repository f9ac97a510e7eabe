// A binding is immutable data, so every container that one builder builds can share it.

import type { Getter, Node } from "./engine/node.ts";
import { BindingError } from "./errors.ts";
import { type Lifecycle, LIFECYCLES } from "./lifecycle.ts";
import { isToken, keyOf, nameOf } from "./token.ts";

/** An entry of an inject list. */
export interface Edge {
  readonly token: unknown;
  readonly key: unknown;
  readonly mode?: "optional" | "lazy" | "resolver";
  /** Stands in for the target's own getter. An app that uses no mode bundles none of them. */
  readonly link?: (target: Node | undefined) => Getter;
}

/** How a binding provides its value. */
export type BindingKind = "class" | "factory" | "value" | "alias" | "collection" | "scope-value";

/** @internal */
export interface Binding {
  readonly token: unknown;
  readonly key: unknown;
  readonly kind: BindingKind;
  /** The class, the function or the value. */
  readonly source: unknown;
  readonly edges: readonly Edge[];
  readonly lifecycle: Lifecycle;
  /** Undefined where nobody said: the factory is sync, and a promise from it is a mistake. */
  readonly async: boolean | undefined;
  readonly dispose: ((instance: unknown) => unknown) | false | undefined;
  /** Set where an override replaced a scope value: scopes may still be given one. */
  readonly ignoresScopeValue?: boolean;
}

interface Options {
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

/** `marked` is the factory's own inject list, which the option replaces. */
export function toBinding(
  token: unknown,
  kind: BindingKind,
  source: unknown,
  options: Options,
  marked: unknown = [],
): Binding {
  if (!isToken(token)) refuse(token, `it ${NO_TOKEN}`);
  for (const key in options) {
    if (!OPTIONS.includes(key)) {
      refuse(token, `the options are { ${OPTIONS.join(", ")} }, not "${key}"`);
    }
  }
  const { inject = marked, lifecycle = "transient", dispose } = options;
  if (!LIFECYCLES.includes(lifecycle)) {
    refuse(token, `the lifecycles are ${LIFECYCLES.join(", ")}, not "${lifecycle}"`);
  }
  if (dispose && (typeof dispose !== "function" || lifecycle === "transient")) {
    refuse(token, "dispose must be a function, on a singleton or scoped binding");
  }
  return {
    token,
    key: keyOf(token),
    kind,
    source,
    edges: toEdges(token, inject),
    lifecycle,
    async: options.async ?? (kind === "factory" && isAsyncFunction(source) || undefined),
    dispose: dispose as Binding["dispose"],
  };
}

/** The binding of a class or a function. */
export function toFactoryBinding(
  token: unknown,
  factory: unknown,
  options: Options = {},
  kind?: "class",
): Binding {
  if (typeof factory !== "function") {
    refuse(token, "the factory is not a function; use bindValue");
  }
  return toBinding(
    token,
    kind ?? kindOf(factory),
    factory,
    options,
    options.inject ?? (factory as Options).inject,
  );
}

function kindOf(factory: object): BindingKind {
  const prototype = Object.getOwnPropertyDescriptor(factory, "prototype");
  // A `class` has a fixed prototype, and an older one such as EventEmitter enumerable methods.
  if (prototype?.writable === false) return "class";
  for (const _method in prototype?.value) return "class";
  return "factory";
}

export function toEdges(owner: unknown, list: unknown): Edge[] {
  if (!Array.isArray(list)) refuse(owner, "inject must be an array");
  return [...list].map((entry, index) => {
    if (isToken(entry)) return { token: entry, key: keyOf(entry) };
    return isToken(entry?.token) ? entry : refuse(owner, `dependency ${index + 1} ${NO_TOKEN}`);
  });
}

function sameEdge(a: Edge, b: Edge): boolean {
  return a.key === b.key && a.mode === b.mode;
}

export function sameEdges(a: readonly Edge[], b: readonly Edge[]): boolean {
  return a.length === b.length && a.every((edge, index) => sameEdge(edge, b[index]!));
}

/** What a token is bound to after a further bind: collections grow, and nothing else may change. */
export function merge(old: Binding | undefined, next: Binding): Binding {
  if (!old) return next;
  if (old.kind === "collection" && next.kind === old.kind) {
    const added = next.edges.filter((edge) => !old.edges.some((member) => sameEdge(member, edge)));
    return { ...old, edges: [...old.edges, ...added] };
  }
  const fields = ["kind", "source", "lifecycle", "async", "dispose"] as const;
  if (fields.every((f) => Object.is(old[f], next[f])) && sameEdges(old.edges, next.edges)) {
    return old;
  }
  refuse(next.token, "it is already bound; use builder.override");
}
