// Who owns an instance, and how it is closed.

import { isAsyncFunction } from "../binding.ts";
import { WharfError } from "../errors.ts";
import { nameOf } from "../token.ts";
import { failed, listOf } from "./failure.ts";
import type { Node } from "./node.ts";
import type { Store } from "./store.ts";

// Where the runtime lacks them, these are the keys that compilers fall back on for `using`.
(Symbol as { dispose?: symbol }).dispose ??= Symbol.for("Symbol.dispose");
(Symbol as { asyncDispose?: symbol }).asyncDispose ??= Symbol.for("Symbol.asyncDispose");

type Closer = (this: unknown, instance?: unknown) => unknown;
type Closable = Partial<Record<symbol | "close" | "aclose", unknown>> | null | undefined;

/** An instance that a store owns, in a list from the newest to the oldest. */
export interface Resource {
  readonly node: Node;
  readonly value: unknown;
  readonly older: Resource | undefined;
  /** Whether its closer has run, and the promise that it returned, if any. */
  closed: boolean;
  result?: Promise<unknown>;
}

const NEEDS_AWAIT = "must be awaited; use closeAsync";

/** Caches a new singleton or scoped instance. The first binding to return an object owns it. */
export function keep(owner: Store, node: Node, value: unknown): unknown {
  const resource = { node, value, older: owner.newest, closed: false };
  const { shared } = owner.registry;
  let taken;
  if (owner === owner.root) {
    taken = shared.has(value);
    shared.add(value);
    node.ready = true;
    node.value = value;
  } else {
    taken = owner.slots.some((held) => held?.value === value);
    owner.slots[node.slot] = resource;
  }
  // Equal numbers or strings, such as two handles, are not one instance.
  if (!taken || Object(value) !== value) owner.newest = resource;
  return value;
}

export function close(store: Store): void {
  if (store.closed) return;
  store.closed = true;
  const failures: Error[] = [];
  if (store.pending) {
    for (const job of new Set(store.pending.values())) failures.push(notClosed(job, NEEDS_AWAIT));
  }
  for (let resource = store.newest; resource; resource = resource.older) {
    try {
      const closer = findCloser(store, resource, false);
      if (closer && !isAsyncFunction(closer)) run(store, resource, closer);
      // What has to be awaited stays in the list, for a later `closeAsync`.
      if (resource.closed ? resource.result : findCloser(store, resource, true)) {
        failures.push(notClosed(resource, NEEDS_AWAIT));
      }
    } catch (cause) {
      failures.push(notClosed(resource, failed(cause), { cause }));
    }
  }
  report(failures);
}

export function closeAsync(store: Store): Promise<void> {
  store.closed = true;
  // A resource that closes its own container must not wait for itself.
  if (store.inCloser) return Promise.resolve();
  // A later call waits for the first, whose caller alone gets the failures.
  return store.closing?.catch(() => {}) ?? (store.closing = closeAll(store));
}

async function closeAll(store: Store): Promise<void> {
  while (store.pending?.size) {
    await Promise.allSettled([...store.pending.values()].map((job) => job.result));
  }
  const failures: Error[] = [];
  for (let resource = store.newest; resource; resource = resource.older) {
    try {
      const closer = findCloser(store, resource, true);
      if (closer) run(store, resource, closer);
      if (resource.result) await resource.result;
    } catch (cause) {
      failures.push(notClosed(resource, failed(cause), { cause }));
    }
  }
  report(failures);
}

function findCloser(store: Store, { node, value }: Resource, async: boolean): Closer | undefined {
  const own = value as Closable;
  const closer = node.binding.dispose ??
    (async && (method(own?.[Symbol.asyncDispose]) || method(own?.aclose)) ||
      method(own?.[Symbol.dispose]) || method(own?.close));
  // A scope never closes an object that has become the container's.
  if (closer && !(node.slot >= 0 && store.registry.shared.has(value) && Object(value) === value)) {
    return closer;
  }
}

function method(value: unknown): Closer | false {
  return typeof value === "function" && value as Closer;
}

function run(store: Store, resource: Resource, closer: Closer): void {
  if (resource.closed) return;
  const { node, value } = resource;
  store.inCloser = resource.closed = true;
  try {
    const result = node.binding.dispose ? closer(value) : closer.call(value);
    // A sync `close` cannot report a rejection, which must not end the process.
    if ((result as Promise<unknown> | undefined)?.then) {
      (resource.result = Promise.resolve(result)).catch(() => {});
    }
  } finally {
    store.inCloser = false;
  }
}

function notClosed({ node }: { node: Node }, reason: string, options?: ErrorOptions): Error {
  return new WharfError(`${nameOf(node.binding.token)} ${reason}`, options);
}

function report(failures: Error[]): void {
  if (failures.length) {
    throw new AggregateError(failures, `Cannot close everything:${listOf(failures)}`);
  }
}
