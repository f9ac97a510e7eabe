// No path is recorded while all goes well. A failure gathers its path as it unwinds, and becomes a
// public error where it leaves the container.

import { CircularDependencyError, ResolutionError, ScopeError } from "../errors.ts";
import { nameOf } from "../token.ts";
import type { Node } from "./node.ts";
import type { Registry } from "./registry.ts";

/** What is wrong at the end of a path. */
export interface Fault {
  readonly type: typeof ResolutionError | typeof ScopeError;
  readonly reason: string;
  readonly options?: ErrorOptions;
}

export const CYCLE: Fault = {
  type: CircularDependencyError,
  reason: "depends on itself; use lazy()",
};

export const CAPTURED: Fault = {
  type: ScopeError,
  reason: "is scoped, and a singleton would keep it; make both scoped",
};

/** A binding on a path, or a token that has none. */
interface Step {
  readonly token: unknown;
}

/** A path from `step` on. Immutable, because all who wait for a construction share its failure. */
export class Failure {
  declare readonly fault: Fault;
  declare readonly step: Step;
  declare readonly inner: Failure | undefined;

  constructor(fault: Fault, step: Step, inner?: Failure) {
    this.fault = fault;
    this.step = step;
    this.inner = inner;
  }
}

// An error that comes back in through a factory goes on with its path.
const origins = new WeakMap<object, Failure>();

/** Puts before a failure, which may be another copy's, the path by which a check came to `node`. */
export function fromStart(node: Node | undefined, failure: Failure): Failure {
  for (; node; node = node.via) failure = new Failure(failure.fault, node.binding, failure);
  return failure;
}

export function unbound(registry: Registry, token: unknown): Failure {
  const hasNamesake = [...registry.nodes.values()].some((node) =>
    nameOf(node.binding.token) === nameOf(token)
  );
  const reason = hasNamesake ? "is not bound, but another token of that name is" : "is not bound";
  return new Failure({ type: ResolutionError, reason }, { token });
}

/** Whatever user code threw, in words. */
export function describeThrown(thrown: unknown): string {
  try {
    const isData = typeof thrown === "object" && !(thrown instanceof Error);
    return `${(thrown as Error).message || (isData ? JSON.stringify(thrown) : thrown)}`;
  } catch {
    // It is null or undefined, or it has no JSON.
    return nameOf(thrown);
  }
}

export function failedWith(thrown: unknown): string {
  return `failed: ${describeThrown(thrown)}`;
}

/** The messages of several errors, each on a new line. */
export function listOf(errors: readonly Error[]): string {
  return errors.map((error) => `\n- ${error.message}`).join("");
}

/** Puts `node` at the start of the path of whatever its construction threw. */
export function extendPath(node: Node, thrown: unknown): Failure {
  const inner = thrown instanceof Failure ? thrown : origins.get(thrown as object);
  const fault = inner?.fault ??
    { type: ResolutionError, reason: failedWith(thrown), options: { cause: thrown } };
  return new Failure(fault, node.binding, inner);
}

export function toError(failure: Failure): ResolutionError | ScopeError {
  // With the stack full, even recording a failure can throw.
  if (!(failure instanceof Failure)) return failure;
  const { fault } = failure;
  let steps: Step[] = [];
  for (let rest: Failure | undefined = failure; rest; rest = rest.inner) {
    steps.push(rest.step);
  }
  if (fault === CYCLE) steps = upToFirstRepeat(steps);
  const path = steps.map((step) => nameOf(step.token));
  const error = Object.assign(
    new fault.type(messageOf(path, fault.reason), fault.options),
    { path },
    fault === CYCLE && { cycle: path.slice(steps.indexOf(steps.at(-1)!)) },
  );
  origins.set(error, failure);
  return error;
}

/** A cycle may run for a second lap before it is seen. Inside a factory, only its end is known. */
function upToFirstRepeat(steps: Step[]): Step[] {
  const closed = [...steps, steps.at(-1)!];
  return closed.slice(0, closed.findIndex((step, index) => closed.indexOf(step) < index) + 1);
}

function messageOf(path: string[], reason: string): string {
  // Only the two ends of a long path are shown.
  if (path.length > 50) {
    path = [...path.slice(0, 9), "...", ...path.slice(-9)];
    // After a short path, an overflow is the factory's own recursion.
    if (/call stack|recursion/.test(reason)) reason = "is too deep for the call stack; use lazy()";
  }
  return `Cannot resolve ${path.join(" -> ")}: ${path.at(-1)} ${reason}`;
}
