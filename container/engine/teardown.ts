// Who owns an instance, and how it is closed.

import { isAsyncFunction } from "../binding.ts";
import { WharfError } from "../errors.ts";
import { nameOf } from "../token.ts";
import type { Node } from "./node.ts";
import type { Store } from "./store.ts";

// Where the runtime lacks them, these are the keys that compilers fall back on for `using`.
const symbols = Symbol as { dispose?: symbol; asyncDispose?: symbol };
symbols.dispose ??= Symbol.for("Symbol.dispose");
symbols.asyncDispose ??= Symbol.for("Symbol.asyncDispose");

type Closer = (this: unknown, instance?: unknown) => unknown;
type Closable = Partial<Record<symbol | "close" | "aclose", unknown>> | null | undefined;

/** An instance that a store owns, in a list from the newest to the oldest. */
export interface Resource {
  readonly node: Node;
  readonly value: unknown;
  older: Resource | undefined;
  /** The promise that its closer gave to a sync `close`. */
  closing?: Promise<unknown>;
}

/** Caches a new singleton or scoped instance. The first binding to return an object owns it. */
export function keep(owner: Store, node: Node, value: unknown): unknown {
  const { shared, released } = owner.registry;
  const taken = isObject(value) &&
    (owner === owner.root ? shared.has(value) : owner.slots.includes(value));
  if (owner === owner.root) {
    node.ready = true;
    node.value = value;
    shared.add(value);
  } else {
    owner.slots[node.slot] = value;
  }
  if (!taken) {
    owner.newest = { node, value, older: owner.newest };
    // A pool may hand out again what an earlier scope gave back.
    if (node.binding.kind !== "class") released.delete(value as object);
  }
  return value;
}

export function close(store: Store): void {
  if (store.closed) return;
  store.closed = true;
  let failures: Error[] | undefined;
  if (store.pending) {
    failures = [...new Set(store.pending.values())].map((job) => needsCloseAsync(job.node));
  }
  let resource = store.newest;
  // What cannot be closed now is linked up again, for `closeAsync`.
  let lastLeft: Resource | undefined;
  store.newest = undefined;
  for (; resource; resource = resource.older) {
    try {
      if (closeNow(store, resource)) continue;
      const left = { ...resource, older: undefined };
      if (lastLeft) lastLeft.older = left;
      else store.newest = left;
      lastLeft = left;
      (failures ??= []).push(needsCloseAsync(resource.node));
    } catch (error) {
      (failures ??= []).push(closeFailed(resource.node, error));
    }
  }
  if (failures) report(failures);
}

/** Returns false if the resource has to be awaited. */
function closeNow(store: Store, resource: Resource): boolean {
  const closer = findCloser(store, resource, false);
  if (!closer) return !findCloser(store, resource, true);
  if (isAsyncFunction(closer)) return false;
  const result = run(store, resource, closer);
  if (!(result instanceof Promise)) return true;
  result.catch(() => {});
  resource.closing = result;
  return false;
}

export function closeAsync(store: Store): Promise<void> {
  // A later call waits for the first, whose caller alone gets the failures.
  if (store.closing) return store.closing.catch(() => {});
  store.closed = true;
  return store.closing = closeAll(store);
}

async function closeAll(store: Store): Promise<void> {
  do await Promise.allSettled(
    Array.from(store.pending?.values() ?? [], (job) => job.result),
  ); while (store.pending?.size);
  const failures: Error[] = [];
  for (let resource; (resource = store.newest);) {
    store.newest = resource.older;
    try {
      const closer = findCloser(store, resource, true);
      await (resource.closing ?? (closer && run(store, resource, closer)));
    } catch (error) {
      failures.push(closeFailed(resource.node, error));
    }
  }
  report(failures);
}

function findCloser(store: Store, { node, value }: Resource, async: boolean): Closer | undefined {
  const own = value as Closable;
  const closer = node.binding.dispose ??
    (async ? method(own?.[Symbol.asyncDispose]) ?? method(own?.aclose) : undefined) ??
    method(own?.[Symbol.dispose]) ?? method(own?.close);
  if (!closer) return;
  const { shared, released } = store.registry;
  const borrowed = store !== store.root && isObject(value) &&
    (shared.has(value) || released.has(value));
  return borrowed ? undefined : closer;
}

function run(store: Store, { node, value }: Resource, closer: Closer): unknown {
  // Only a function can have given one object to two scopes.
  if (node.binding.kind !== "class" && isObject(value)) store.registry.released.add(value);
  return node.binding.dispose ? closer(value) : closer.call(value);
}

function method(value: unknown): Closer | undefined {
  return typeof value === "function" ? value as Closer : undefined;
}

function isObject(value: unknown): value is object {
  return typeof value === "object" ? value !== null : typeof value === "function";
}

function needsCloseAsync(node: Node): Error {
  return new WharfError(`${nameOf(node.binding.token)} needs closeAsync() or "await using"`);
}

function closeFailed(node: Node, cause: unknown): Error {
  const detail = (cause as Error | undefined)?.message ?? nameOf(cause);
  return new WharfError(`${nameOf(node.binding.token)} failed: ${detail}`, { cause });
}

function report(failures: Error[]): void {
  if (failures.length === 0) return;
  const reasons = failures.map((failure) => failure.message).join("; ");
  throw new AggregateError(failures, `Cannot close everything: ${reasons}`);
}
