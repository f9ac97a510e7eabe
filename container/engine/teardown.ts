// Closes the instances that a store owns.

import "../dispose_symbols.ts";
import { isAsyncFunction } from "../binding.ts";
import { WharfError } from "../errors.ts";
import { nameOf } from "../token.ts";
import { failedWith, listOf } from "./failure.ts";
import type { Node } from "./node.ts";
import type { Resource } from "./ownership.ts";
import type { Store } from "./store.ts";
import { beginWork, endWork } from "./work.ts";

type Closer = (this: unknown, instance?: unknown) => unknown;
type Closable = Partial<Record<symbol | "close" | "aclose", unknown>> | null | undefined;

const NEEDS_AWAIT = "must be awaited; use closeAsync";

export function close(store: Store): void {
  if (store.closed) return;
  beginClosing(store);
  const failures: Error[] = [];
  let isInUse = false;
  if (store.work) {
    for (const { node } of store.work) {
      if (node) failures.push(notClosed(node, NEEDS_AWAIT));
      else isInUse = true;
    }
  }
  const { next } = store.registry.family;
  for (let resource = next(store); resource; resource = next(store, resource)) {
    try {
      const closer = findCloser(store, resource, false);
      if (closer && !isInUse && !isAsyncFunction(closer)) runCloser(store, resource, closer);
      // What has to be awaited stays in the list, for a later `closeAsync`.
      const needsAwait = resource.closed
        ? resource.promise
        : closer || findCloser(store, resource, true);
      if (needsAwait) failures.push(notClosed(resource.node, NEEDS_AWAIT));
    } catch (cause) {
      failures.push(notClosed(resource.node, failedWith(cause), { cause }));
    }
  }
  endClosing(store, failures);
}

export async function closeAsync(store: Store): Promise<void> {
  // A closer that closes its own container must not wait for itself.
  if (store.inCloser) return;
  // A later call waits for the first, whose caller alone gets the failures.
  const closed = store.promise?.catch(() => {}) ?? (store.promise = closeAll(store));
  // The closer of a scoped instance must not wait for a container that waits for its scope.
  if (![...store.work ?? []].some((work) => work.inCloser)) await closed;
}

async function closeAll(store: Store): Promise<void> {
  beginWork(store.parent, store);
  beginClosing(store);
  while (store.work?.size) await Promise.allSettled([...store.work].map((work) => work.promise));
  const failures: Error[] = [];
  const { next } = store.registry.family;
  for (let resource = next(store); resource; resource = next(store, resource)) {
    try {
      const closer = findCloser(store, resource, true) || findCloser(store, resource, false);
      if (closer) runCloser(store, resource, closer);
      if (resource.promise) await resource.promise;
    } catch (cause) {
      failures.push(notClosed(resource.node, failedWith(cause), { cause }));
    }
  }
  endWork(store.parent, store);
  endClosing(store, failures);
}

function beginClosing(store: Store): void {
  store.closed = store.closing = true;
  store.work?.forEach((work) => work.hurry?.());
}

function endClosing(store: Store, failures: Error[]): void {
  store.closing = false;
  if (failures.length) {
    throw new AggregateError(failures, `Cannot close everything:${listOf(failures)}`);
  }
}

/** The `dispose` option, or else the instance's own sync or async method, as asked. */
function findCloser(store: Store, { node, value }: Resource, async: boolean): Closer | false {
  const own = value as Closable;
  const closer = node.binding.dispose ??
    (async
      ? asMethod(own?.[Symbol.asyncDispose]) || asMethod(own?.aclose)
      : asMethod(own?.[Symbol.dispose]) || asMethod(own?.close));
  // What a scope got from a function may since have become a singleton, which its container closes.
  const mayBeShared = store !== store.root && node.binding.kind !== "class";
  return closer && !(mayBeShared && store.registry.family.shared.has(value as object)) && closer;
}

function asMethod(value: unknown): Closer | false {
  return typeof value === "function" && value as Closer;
}

function runCloser(store: Store, resource: Resource, closer: Closer): void {
  if (resource.closed) return;
  resource.closed = true;
  const { node, value } = resource;
  store.inCloser = true;
  try {
    const result = node.binding.dispose ? closer(value) : closer.call(value);
    if ((result as Promise<unknown> | undefined)?.then) {
      // A sync `close` cannot report a rejection, which must not end the process.
      (resource.promise = Promise.resolve(result)).catch(() => {});
    }
  } finally {
    store.inCloser = false;
  }
}

function notClosed(node: Node, reason: string, options?: ErrorOptions): Error {
  return new WharfError(`${nameOf(node.binding.token)} ${reason}`, options);
}
