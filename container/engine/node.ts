import type { Binding } from "../binding.ts";
import type { Job } from "./job.ts";
import type { Store } from "./store.ts";

/** Gives a value within a store. `job` is the async construction that will hold the value. */
export type Getter = (store: Store, job?: Job) => unknown;

/** One container's state for one binding. */
export interface Node {
  binding: Binding;
  /** Where a scope keeps the instance, if the binding is scoped. */
  readonly slot: number;
  /** Whether a singleton or a bound value is in `value`. */
  ready: boolean;
  value: unknown;
  /** The registry's version when the node and all that it needs passed their checks. */
  version: number;
  /** For its dependents. */
  get: Getter | undefined;
  /** For `resolve`: as `get`, and refuses to be entered again while it runs. */
  enter: Getter | undefined;
  /** For each entry of the inject list: its node, if it has one, and its getter. */
  targets: (Node | undefined)[];
  getters: Getter[];
  /** Whether the factory is async, or one that has to run before it. */
  awaits: boolean | undefined;
  /** While linking: whether a node needs it, and its next entry to follow, or -1 once sorted. */
  needed: boolean;
  next: number;
  /** Whether `enter` is constructing it, somewhere on the call stack. */
  entered: boolean;
  /** How many async constructions of it are under way. */
  jobs: number;
}
