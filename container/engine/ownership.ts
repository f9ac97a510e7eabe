// Which store caches an instance, and which one has to close it.

import { isObject } from "../token.ts";
import type { Node } from "./node.ts";
import type { Store } from "./store.ts";

/** An instance that a store owns, in a list from the newest to the oldest. */
export interface Resource {
  readonly node: Node;
  readonly value: unknown;
  readonly older: Resource | undefined;
  /** Whether its closer has been called. */
  closed: boolean;
  /** The promise that its closer returned, if any. */
  promise?: Promise<unknown>;
}

/** Caches a new instance as its lifecycle says. The first binding to return an object owns it. */
export function remember(owner: Store, node: Node, value: unknown): unknown {
  const resource = { node, value, older: owner.newest, closed: false };
  let hasOwner;
  if (owner === owner.root) {
    const { shared } = owner.registry.family;
    hasOwner = shared.has(value as object);
    if (isObject(value)) shared.add(value);
    if (node.binding.lifecycle === "singleton") {
      node.ready = true;
      node.value = value;
    }
  } else {
    // A class makes a new object. Equal numbers or strings, such as two handles, are not one instance.
    hasOwner = node.binding.kind !== "class" && isObject(value) &&
      owner.slots.some((held) => held?.value === value);
    if (node.slot !== undefined) owner.slots[node.slot] = resource;
  }
  if (!hasOwner) owner.newest = resource;
  return value;
}
