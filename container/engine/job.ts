// Who waits for whom among async constructions. A call stack cannot tell once there is an `await`.

import { CYCLE, failAt } from "./failure.ts";
import type { Node } from "./node.ts";

/** One async construction. */
export interface Job {
  readonly node: Node;
  /** The jobs that need this one. A finished transient keeps its own, as it is a part of them. */
  waiters: Job[];
  done?: true;
  /** Boxed, so that a service with a `then` method is not awaited. */
  result?: Promise<[unknown]>;
}

/** The job whose code is on the call stack. */
export let running: Job | undefined;

/** Runs `action` on behalf of `job`, unless another job's code is making this call. */
export function within<T>(job: Job | undefined, action: () => T): T {
  const outer = running;
  running ??= job;
  try {
    return action();
  } finally {
    running = outer;
  }
}

/** Throws if the running job is, or is awaited by, a construction of `node`. */
export function refuseCycle(node: Node): void {
  if (!running || !node.jobs) return;
  const waitsFor = new Map<Job, Job | undefined>().set(running, undefined);
  for (const job of waitsFor.keys()) {
    if (job.node === node && !job.done) {
      const cycle = [];
      for (let j: Job | undefined = job; j; j = waitsFor.get(j)) cycle.push(j.node);
      throw failAt(CYCLE, [...cycle, node]);
    }
    for (const waiter of job.waiters) if (!waitsFor.has(waiter)) waitsFor.set(waiter, job);
  }
}
