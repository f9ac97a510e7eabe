import type { Binding } from "../binding.ts";
import type { Job } from "./job.ts";
import type { Registry } from "./registry.ts";
import type { Store } from "./store.ts";

/** Gives a value within a store. `job` is the async construction that will hold the value. */
export type Getter = (store: Store, job?: Job) => unknown;

/** One container's state for one binding. */
export interface Node {
  binding: Binding;
  /** Where its dependencies are looked up. A child container shares its parent's singleton nodes. */
  readonly registry: Registry;
  /** Where a scope keeps the instance, if the binding is scoped. */
  readonly slot: number | undefined;
  /** Whether a singleton or a bound value is in `value`. */
  ready: boolean;
  value: unknown;

  /** The registry's version when the node and all that it needs passed their checks. */
  version: number;
  /** For each entry of the inject list, the node that it names, if there is one. */
  targets: (Node | undefined)[];
  /** Whether its factory is known to be async, or one that has to run before it. */
  awaits: boolean | undefined;
  /** Whether it awaits, or a plain function on the way may turn out to return a promise. */
  mayAwait: boolean | undefined;
  /** During a check: the node that it was reached from. */
  via: Node | undefined;
  /** During a check: how many of its targets are finished. Fewer than all means it is on the path. */
  followed: number;

  /** Gives its value to a dependent. Made on first use. */
  get: Getter | undefined;
  /** As `get`, for `resolve`: it refuses to be entered again while it runs. */
  enter: Getter | undefined;
  /** Whether a guarded construction of it is on the call stack. */
  entered: boolean;
  /** How many async constructions of it are under way. */
  jobs: number;
}

export function createNode(registry: Registry, binding: Binding): Node {
  return {
    binding,
    registry,
    slot: binding.lifecycle === "scoped" ? registry.slotCount++ : undefined,
    ready: binding.kind === "value",
    value: binding.source,
    version: 0,
    targets: [],
    awaits: undefined,
    mayAwait: undefined,
    via: undefined,
    followed: 0,
    get: undefined,
    enter: undefined,
    entered: false,
    jobs: 0,
  };
}

export function isSingleton(node: Node): boolean {
  return node.binding.lifecycle === "singleton";
}

export function isTransient(node: Node): boolean {
  return node.binding.lifecycle === "transient";
}

/** The node under all of a token's decorators. */
export function undecorated(node: Node | undefined): Node | undefined {
  return node?.binding.decorates ? undecorated(node.targets[0]) : node;
}
