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
  reason: "depends on itself; break the cycle with lazy()",
};

/** Immutable, because every request that waits for one construction gets the same failure. */
export class Failure {
  constructor(
    readonly fault: Fault,
    readonly tokens: readonly unknown[] = [],
    readonly inner?: Failure,
  ) {}
}

// An error that comes back in through a factory goes on with its path.
const origins = new WeakMap<object, Failure>();

export function failAt(fault: Fault, nodes: readonly Node[]): Failure {
  return new Failure(fault, nodes.map((node) => node.binding.token));
}

/** Adds to the path of whatever the construction of `node` threw. */
export function through(node: Node, thrown: unknown): Failure {
  const inner = thrown instanceof Failure ? thrown : origins.get(thrown as object);
  const detail = (thrown as Error | undefined)?.message ?? nameOf(thrown);
  const fault = inner?.fault ?? {
    type: ResolutionError,
    // A shallow overflow is the factory's own recursion.
    reason: node.depth > 200 && /call stack|recursion/.test(detail)
      ? "is too deep for the call stack; shorten the chain with lazy()"
      : `failed: ${detail}`,
    options: { cause: thrown },
  };
  return new Failure(fault, [node.binding.token], inner);
}

export function toError(failure: Failure): ResolutionError | ScopeError {
  // With the stack full, even recording a failure can throw.
  if (!(failure instanceof Failure)) return failure;
  const { fault } = failure;
  const tokens: unknown[] = [];
  for (let f: Failure | undefined = failure; f; f = f.inner) tokens.push(...f.tokens);

  const path: string[] = [];
  const seen = new Map<unknown, number>();
  let details: object = { path };
  for (const token of tokens) {
    const key = keyOf(token);
    path.push(nameOf(token));
    if (fault === CYCLE && seen.has(key)) {
      details = { path, cycle: path.slice(seen.get(key)) };
      break;
    }
    seen.set(key, path.length - 1);
  }
  const shown = path.length > 30
    ? [...path.slice(0, 10), `(${path.length - 20} more)`, ...path.slice(-10)]
    : path;
  const message = `Cannot resolve ${shown.join(" -> ")}: ${path.at(-1)} ${fault.reason}`;
  const error = Object.assign(new fault.type(message, fault.options), details);
  origins.set(error, failure);
  return error;
}
