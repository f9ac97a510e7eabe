import type { Binding } from "../binding.ts";
import type { Node } from "./node.ts";

/** What a container shares with its scopes. */
export class Registry {
  readonly nodes: Map<unknown, Node> = new Map();
  /** Singletons and bound values: no later binding that returns one becomes its owner. */
  readonly shared: Set<unknown> = new Set();
  sealed = false;
  slotCount = 0;
  /** Moves with each binding, which may fill an optional dependency or grow a collection. */
  version = 0;

  set(binding: Binding): void {
    this.version++;
    const node = this.nodes.get(binding.key);
    if (node) {
      node.binding = binding;
      return;
    }
    const ready = binding.kind === "value";
    if (ready) this.shared.add(binding.source);
    this.nodes.set(binding.key, {
      binding,
      slot: binding.lifecycle === "scoped" ? this.slotCount++ : -1,
      ready,
      value: binding.source,
      version: 0,
      get: undefined,
      enter: undefined,
      targets: [],
      getters: [],
      awaits: false,
      needed: false,
      next: 0,
      entered: false,
      jobs: 0,
    });
  }
}
