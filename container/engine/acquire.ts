// The async path. It covers the nodes that may await, and leaves the rest to their getters.

import { getterOfEdge, isUnannouncedPromise, runFactory } from "./creator.ts";
import { extendPath } from "./failure.ts";
import { asSingleton, enter, offersScoped } from "./getter.ts";
import { type Box, type Job, refuseCycle, runAs, runningJob, trackJob } from "./job.ts";
import { isSingleton, isTransient, type Node } from "./node.ts";
import { remember } from "./ownership.ts";
import type { Store } from "./store.ts";

const MAX_UNPAUSED_DEPTH = 200;

/** The node's service, or a promise of it. The running job, if any, waits for it. */
export function acquire(node: Node, store: Store): Box | Promise<Box> {
  const isCachedOrRefused = node.ready || node.entered ||
    node.slot !== undefined && (store.slots[node.slot] || !offersScoped(store));
  const waiter = runningJob();
  const depth = node.awaits ? 0 : (waiter?.depth ?? 0) + 1;
  // This path takes several times as much stack as the getters do. So deep down in constructions
  // that did not pause, it is taken only for what is known to await.
  const mayAwait = node.mayAwait && depth < MAX_UNPAUSED_DEPTH;
  if (!mayAwait || isCachedOrRefused) return [enter(node, store)];

  if (node.jobs) refuseCycle(node);
  const owner = isSingleton(node) ? node.registry.root : store;
  const job: Job = owner.pending?.get(node) ?? { node, waiters: [], depth };
  if (waiter) job.waiters.push(waiter);
  if (!job.promise) {
    job.promise = construct(job, owner);
    if (!job.box) trackJob(job, owner);
  }
  return job.box ?? job.promise;
}

/** Runs without a pause unless it meets a promise, so a sync graph stays sync. */
async function construct(job: Job, owner: Store): Promise<Box> {
  const { node } = job;
  const { binding, targets } = node;
  const run = <T>(action: () => T): T =>
    runAs(job, isSingleton(node) ? () => asSingleton(node, action) : action);
  node.jobs++;
  try {
    // Each level starts on an empty stack, so an async chain can be of any depth.
    if (node.awaits) await undefined;
    let boxes = run(() =>
      binding.edges.map((edge, index): Box | Promise<Box> => {
        const target = targets[index];
        if (target?.mayAwait && edge.mode !== "lazy") return acquire(target, owner);
        return [getterOfEdge(node, edge, target)(owner, job)];
      })
    );
    if (boxes.some((box) => box instanceof Promise)) boxes = await Promise.all(boxes);
    let value = run(() => runFactory(node, boxes.map((box) => (box as Box)[0])));
    if (binding.async || isUnannouncedPromise(node, value)) value = await value;
    return job.box = [isTransient(node) ? value : remember(owner, node, value)];
  } catch (error) {
    throw extendPath(node, error);
  } finally {
    job.done = true;
    if (!isTransient(node)) job.waiters = [];
    node.jobs--;
  }
}
