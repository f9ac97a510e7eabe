// Constructs every singleton, each as soon as those that it needs are there.

import type { Binding } from "../binding.ts";
import { checkAll, markUnchecked } from "./check.ts";
import { listOf } from "./failure.ts";
import { isSingleton, type Node } from "./node.ts";
import type { Registry } from "./registry.ts";
import { closeAsync } from "./teardown.ts";

export async function start(registry: Registry): Promise<void> {
  const started = new Map<Binding | undefined, Promise<unknown>>();
  const order: Node[] = [];
  // Checking all the nodes anew puts them in order.
  registry.nodes.forEach(markUnchecked);
  checkAll(registry, order);
  for (const node of order) {
    const needed = node.binding.edges.map((edge, index) =>
      edge.mode !== "lazy" && started.get(node.targets[index]?.binding)
    );
    // What needs a failed singleton takes on its error and is not tried, so no factory fails twice.
    started.set(
      node.binding,
      Promise.all(needed).then(() =>
        isSingleton(node) && registry.root.resolveAsync(node.binding.token, node)
      ),
    );
  }
  const errors = new Set<Error>();
  const record = (error: Error): unknown => errors.add(error);
  await Promise.all([...started.values()].map((promise) => promise.catch(record)));
  if (errors.size) {
    await closeAsync(registry.root).catch(record);
    throw new AggregateError(errors, `Cannot start the container:${listOf([...errors])}`);
  }
}
