// What a container or a scope has to wait for before it closes its instances: async constructions,
// scopes and child containers that are closing, and HTTP requests.

import type { Node } from "./node.ts";
import type { Store } from "./store.ts";

export interface Work {
  /** Settles when the work has ended. */
  readonly promise?: Promise<unknown>;
  /** What is being constructed, if the work is a construction. */
  readonly node?: Node;
  /** Whether it is a store, and the closer of one of its instances is on the call stack. */
  readonly inCloser?: boolean;
  /** Tells the work that a store above it has begun to close. */
  hurry?(): void;
}

/** Makes a store wait for the work, and also each store above it, whose singletons it may use. */
export function beginWork(store: Store | undefined, work: Work): void {
  for (; store; store = store.parent) (store.work ??= new Set()).add(work);
}

export function endWork(store: Store | undefined, work: Work): void {
  for (; store; store = store.parent) store.work!.delete(work);
}
