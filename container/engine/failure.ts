// No path is recorded while all goes well. A failure gathers its path as it unwinds, and becomes a
// public error where it leaves the container.

import { CircularDependencyError, ResolutionError, type ScopeError } from "../errors.ts";
import { keyOf, nameOf } from "../token.ts";
import type { Node } from "./node.ts";

export interface Fault {
  readonly type: typeof ResolutionError | typeof ScopeError;
  readonly reason: string;
  readonly options?: ErrorOptions;
}

export const UNBOUND: Fault = { type: ResolutionError, reason: "is not bound" };

export const CYCLE: Fault = {
  type: CircularDependencyError,
  reason: "depends on itself; use lazy()",
};

/** One step of a path. Immutable, because all who wait for a construction share its failure. */
export class Failure {
  constructor(readonly fault: Fault, readonly token: unknown, readonly inner?: Failure) {}
}

// An error that comes back in through a factory goes on with its path.
const origins = new WeakMap<object, Failure>();

export function failAt(fault: Fault, nodes: readonly Node[], inner?: Failure): Failure {
  return nodes.reduceRight((rest, node) => new Failure(fault, node.binding.token, rest), inner)!;
}

/** How a message tells of whatever user code threw. */
export function failed(thrown: unknown): string {
  return `failed: ${nameOf((thrown as Error | undefined)?.message || thrown)}`;
}

/** The messages of several errors, each on a new line. */
export function listOf(errors: readonly Error[]): string {
  return errors.map((error) => `\n- ${error.message}`).join("");
}

/** Adds to the path of whatever the construction of `node` threw. */
export function through(node: Node, thrown: unknown): Failure {
  const inner = thrown instanceof Failure ? thrown : origins.get(thrown as object);
  const fault = inner?.fault ??
    { type: ResolutionError, reason: failed(thrown), options: { cause: thrown } };
  return failAt(fault, [node], inner);
}

export function toError(failure: Failure): ResolutionError | ScopeError {
  // With the stack full, even recording a failure can throw.
  if (!(failure instanceof Failure)) return failure;
  const { fault } = failure;
  const tokens: unknown[] = [];
  for (let f: Failure | undefined = failure; f; f = f.inner) tokens.push(f.token);
  let path = tokens.map(nameOf);
  let cycle;
  if (fault === CYCLE) {
    // A cycle may run for a second lap before it is seen. Inside a factory, only its end is known.
    const keys = [...tokens, tokens.at(-1)].map(keyOf);
    const end = keys.findIndex((key, i) => keys.indexOf(key) < i);
    const start = keys.indexOf(keys[end]);
    path = [...path.slice(0, end), path[start]!];
    cycle = { cycle: path.slice(start) };
  }
  const long = path.length > 50;
  const shown = long ? [...path.slice(0, 9), "...", ...path.slice(-9)] : path;
  // After a short path, an overflow is the factory's own recursion.
  const reason = long && /call stack|recursion/.test(fault.reason)
    ? "is too deep for the call stack; use lazy()"
    : fault.reason;
  const error = Object.assign(
    new fault.type(`Cannot resolve ${shown.join(" -> ")}: ${path.at(-1)} ${reason}`, fault.options),
    { path },
    cycle,
  );
  origins.set(error, failure);
  return error;
}
