// A binding is immutable data, so every container that one builder builds can share it.

import type { Getter, Node } from "./engine/node.ts";
import { BindingError } from "./errors.ts";
import { type Lifecycle, LIFECYCLES } from "./lifecycle.ts";
import { isToken, keyOf, nameOf } from "./token.ts";

/** An entry of an inject list. */
export interface Edge {
  readonly token: unknown;
  readonly mode?: "optional" | "lazy" | "resolver";
  /** Stands in for the target's own getter. An app that uses no mode bundles none of them. */
  readonly link?: (target: Node | undefined) => Getter;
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

export function refuse(token: unknown, reason: string): never {
  throw new BindingError(`Cannot bind ${nameOf(token)}: ${reason}`);
}

export function isAsyncFunction(value: unknown): boolean {
  return (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === "AsyncFunction";
}

export function toBinding(
  token: unknown,
  { kind, source, options = {} }: { kind: BindingKind; source?: unknown; options?: Options },
): Binding {
  const { inject = [], lifecycle = "transient", async, dispose, ...unknown } = options;
  if (!isToken(token)) refuse(token, "it is not a token (is there a circular import?)");
  if (Object(options) !== options) refuse(token, "the options must be an object");
  for (const key in unknown) refuse(token, `"${key}" is not inject, lifecycle, async or dispose`);
  if (!LIFECYCLES.includes(lifecycle)) {
    refuse(token, `the lifecycle "${lifecycle}" is not one of ${LIFECYCLES.join(", ")}`);
  }
  if (dispose && (typeof dispose !== "function" || lifecycle === "transient")) {
    refuse(token, "dispose must be a function, on a singleton or scoped binding");
  }
  const edges = toEdges(token, inject);
  return { token, kind, source, edges, lifecycle, async, dispose: dispose as Binding["dispose"] };
}

/** The binding of a class or a function, with the dependencies it is marked with by default. */
export function toFactoryBinding(token: unknown, factory: unknown, options: Options = {}): Binding {
  if (typeof factory !== "function") {
    refuse(token, "the factory is not a function or a class; for a value use bindValue");
  }
  // Only `class` and built-in constructors have a fixed prototype.
  const isClass = factory === token ||
    Object.getOwnPropertyDescriptor(factory, "prototype")?.writable === false;
  const binding = toBinding(token, {
    kind: isClass ? "class" : "factory",
    source: factory,
    options,
  });
  return {
    ...binding,
    edges: options.inject ? binding.edges : toEdges(token, (factory as Options).inject ?? []),
    async: options.async ?? (isAsyncFunction(factory) || undefined),
  };
}

export function toEdges(owner: unknown, list: unknown): Edge[] {
  if (!Array.isArray(list)) refuse(owner, "inject must be an array");
  return Array.from(list, (entry, index) => {
    const edge: Edge = isToken(entry) || !entry?.link ? { token: entry } : entry;
    if (!isToken(edge.token)) {
      refuse(owner, `dependency ${index + 1} is not a token (is there a circular import?)`);
    }
    return edge;
  });
}

function sameEdge(a: Edge, b: Edge): boolean {
  return a.mode === b.mode && keyOf(a.token) === keyOf(b.token);
}

export function sameEdges(a: readonly Edge[], b: readonly Edge[]): boolean {
  return a.length === b.length && a.every((edge, index) => sameEdge(edge, b[index]!));
}

/** What a token is bound to after a further bind: collections grow, and nothing else may change. */
export function merge(old: Binding | undefined, next: Binding): Binding {
  if (next.kind === "collection" && (!old || old.kind === next.kind)) {
    const edges = [...old?.edges ?? []];
    for (const edge of next.edges) {
      if (!edges.some((member) => sameEdge(member, edge))) edges.push(edge);
    }
    return { ...next, edges };
  }
  const fields = ["kind", "source", "lifecycle", "async", "dispose"] as const;
  if (
    old && !(fields.every((f) => Object.is(old[f], next[f])) && sameEdges(old.edges, next.edges))
  ) {
    refuse(next.token, "it is already bound to something else; to replace it use builder.override");
  }
  return old ?? next;
}
