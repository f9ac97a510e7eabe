// The async path. It covers the nodes that await, and leaves the rest to their getters.

import { call } from "./creator.ts";
import { through } from "./failure.ts";
import { type Job, refuseCycle, running, within } from "./job.ts";
import type { Node } from "./node.ts";
import type { Store } from "./store.ts";
import { keep } from "./teardown.ts";

/** The node's value in a box, or a promise of that. The running job, if any, waits for it. */
export function acquire(node: Node, store: Store): [unknown] | Promise<[unknown]> {
  const { lifecycle } = node.binding;
  // The getter has the cached value, or the error: no scope, or a cycle on the call stack.
  if (
    !node.awaits || node.ready || node.entered ||
    lifecycle === "scoped" && (store === store.root || store.slots[node.slot])
  ) return [node.enter!(store, running)];

  refuseCycle(node);
  const owner = lifecycle === "singleton" ? store.root : store;
  let job = owner.pending?.get(node);
  if (!job) {
    job = { node, waiters: [] };
    job.result = construct(job, owner);
  }
  if (running) job.waiters.push(running);
  return job.result!;
}

async function construct(job: Job, owner: Store): Promise<[unknown]> {
  const { node } = job;
  const { binding, targets, getters } = node;
  const cached = binding.lifecycle !== "transient";
  // The container waits for the work of its scopes too, which may yet construct singletons.
  (owner.root.pending ??= new Map()).set(job, job);
  (owner.pending ??= new Map()).set(cached ? node : job, job);
  node.jobs++;
  try {
    // Each level starts on an empty stack, so a chain can be of any depth.
    await undefined;
    const boxes = await Promise.all(
      targets.map(async (target, i) => {
        const awaits = target?.awaits && binding.edges[i]!.mode !== "lazy";
        return await within(job, () => awaits ? acquire(target, owner) : [getters[i]!(owner, job)]);
      }),
    );
    let value = within(job, () => call(node, boxes.map((box) => box[0])));
    if (binding.async) value = await value;
    return [cached ? keep(owner, node, value) : value];
  } catch (error) {
    throw through(node, error);
  } finally {
    job.done = true;
    if (cached) job.waiters = [];
    node.jobs--;
    owner.root.pending.delete(job);
    owner.pending.delete(cached ? node : job);
  }
}
