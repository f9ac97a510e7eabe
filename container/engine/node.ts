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
  /** Set once the node and all that it needs have passed their checks. */
  get: Getter | undefined;
  /** For each entry of the inject list: its node, if it has one, and its getter. */
  targets: (Node | undefined)[];
  getters: Getter[];
  /** Whether the factory is async, or one that has to run before it. */
  awaits: boolean;
  /** Its position among the constructions on the call stack, or 0 if it is not among them. */
  depth: number;
  /** How many async constructions of it are under way. */
  jobs: number;
}
