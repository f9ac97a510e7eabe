import type { Binding } from "../binding.ts";
import type { Module } from "../builder.ts";
import { indexOf, isObject, keyOf } from "../token.ts";
import { createNode, isSingleton, type Node } from "./node.ts";
import type { Resource } from "./ownership.ts";
import { Store } from "./store.ts";

/**
 * The key of the registry of a container or a scope. Two copies of the package can work on each
 * other's containers if they agree on it, so its number goes up when the engine's data changes shape.
 * @internal
 */
export const REGISTRY: unique symbol = Symbol.for("wharf.1");

/** What a container, its children and all their scopes have in common. */
export interface Family {
  /** Singletons and bound values: no later binding that returns one becomes its owner. */
  readonly shared: WeakSet<object>;
  /** The innermost singleton whose construction is on the call stack. */
  building?: Node;
  /** Set by `runInScope`, to hide the current scope from a singleton's construction. */
  isolate?: <T>(node: Node, construct: (node: Node) => T) => T;
  /** Set by `Consumer`, to give each consumer nodes of its own. */
  checked?: (nodes: Node[]) => void;
  /** Gives the resource to close after `previous`. `lazy` and the resolvers bring their own order. */
  next(store: Store, previous?: Resource): Resource | undefined;
}

/** A container's nodes, which it shares with its scopes. */
export class Registry {
  /** Tells an inject list from another copy of wharf that it can work with this one. */
  readonly [REGISTRY]: Registry = this;
  readonly nodes: Map<unknown, Node> = new Map();
  /** For the fast path of `resolve`, which no child takes: the nodes of tokens that have an index. */
  readonly indexed: Node[] = [];
  /** Set by `build()`, which seals it: the modules, which a child does not install again. */
  declare sealed?: Set<Module>;
  family: Family = {
    shared: new WeakSet(),
    next: (store, previous) => previous ? previous.older : store.newest,
  };
  slotCount = 0;
  /** Moves with each binding, which may fill an optional dependency or grow a collection. */
  version = 1;
  /** The store of the singletons. */
  readonly root: Store = new Store(this);

  /** Code that may come from another copy of wharf asks here: each copy keys tuples its own way. */
  find(token: unknown): Node | undefined {
    return this.nodes.get(keyOf(token));
  }

  /** Gives a binding a new node, in place of any that its token's key had. */
  add(binding: Binding, key: unknown = keyOf(binding.token)): void {
    if (binding.kind === "value" && isObject(binding.source)) {
      this.family.shared.add(binding.source);
    }
    const node = createNode(this, binding);
    this.nodes.set(key, node);
    const index = indexOf(key);
    if (index) this.indexed[index] = node;
  }

  /** Starts a child: it shares its parent's singletons, and has nodes of its own for the rest. */
  inherit(parent: Registry): void {
    this.family = parent.family;
    this.root.parent = parent.root;
    parent.nodes.forEach((node, key) =>
      this.nodes.set(key, isSingleton(node) ? node : createNode(this, node.binding))
    );
  }
}
