import type { Binding } from "../binding.ts";
import { indexOf } from "../token.ts";
import type { Node } from "./node.ts";

/** What a container shares with its scopes. */
export class Registry {
  readonly nodes: Map<unknown, Node> = new Map();
  /** The nodes of the tokens that have an index. */
  readonly indexed: Node[] = [];
  /** Singletons and bound values: no later binding that returns one becomes its owner. */
  readonly shared: Set<unknown> = new Set();
  sealed = false;
  slotCount = 0;
  /** Moves with each binding, which may fill an optional dependency or grow a collection. */
  version = 0;

  set(binding: Binding): void {
    this.version++;
    const old = this.nodes.get(binding.key);
    if (old) {
      old.binding = binding;
      return;
    }
    const ready = binding.kind === "value";
    if (ready) this.shared.add(binding.source);
    const node: Node = {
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
    };
    this.nodes.set(binding.key, node);
    const index = indexOf(binding.key);
    if (index) this.indexed[index] = node;
  }
}
