import type { Service } from "./services.ts";

/** A container with its services bound. */
export interface Wired<Key = unknown> {
  keyOf(service: Service): Key;
  resolve(key: Key): unknown;
  /** Opens a scope, resolves the key, and closes the scope: synchronously, where it can be. */
  request(key: Key): unknown;
}

/** Binds the services, which come dependencies first. */
export type Wire = (services: readonly Service[]) => Wired;

/** What a file in `contestants/` exports. The fastest setting counts, scenario by scenario. */
export interface Contestant {
  readonly settings: Record<string, Wire>;
}
