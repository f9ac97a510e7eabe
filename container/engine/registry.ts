import { type Binding, merge } from "../binding.ts";
import { keyOf } from "../token.ts";
import type { Node } from "./node.ts";

/** What a container shares with its scopes. */
export class Registry {
  readonly nodes = new Map<unknown, Node>();
  /** Keys that linked nodes found unbound. */
  readonly missed = new Set<unknown>();
  /** Singletons and bound values: no later binding that returns one becomes its owner. */
  readonly shared = new Set<unknown>();
  /** Objects that a scope closed, and no factory has returned since. */
  readonly released = new WeakSet<object>();
  slotCount = 0;

  add(binding: Binding): void {
    const key = keyOf(binding.token);
    const node = this.nodes.get(key);
    // An optional dependency appears, or a collection grows: what was linked is out of date.
    if (this.missed.has(key) || node?.get && binding.kind === "collection") {
      this.missed.clear();
      for (const linked of this.nodes.values()) linked.get = undefined;
    }
    if (node) {
      node.binding = merge(node.binding, binding);
      return;
    }
    const ready = binding.kind === "value";
    if (ready) this.shared.add(binding.source);
    this.nodes.set(key, {
      binding: merge(undefined, binding),
      slot: binding.lifecycle === "scoped" ? this.slotCount++ : -1,
      ready,
      value: ready ? binding.source : undefined,
      get: undefined,
      targets: [],
      getters: [],
      awaits: false,
      depth: 0,
      jobs: 0,
    });
  }
}
