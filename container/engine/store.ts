import { ScopeError } from "../errors.ts";
import { indexOf, keyOf } from "../token.ts";
import { acquire } from "./acquire.ts";
import { Failure, type Fault, toError, UNBOUND } from "./failure.ts";
import { type Job, running, within } from "./job.ts";
import { link } from "./link.ts";
import type { Node } from "./node.ts";
import type { Registry } from "./registry.ts";
import type { Resource } from "./teardown.ts";

const CLOSED: Fault = { type: ScopeError, reason: "is in a closed scope or container" };

/** The instances of a container (the root) or of one scope, and the ways in to resolve them. */
export class Store {
  readonly root: Store;
  /** Scoped instances and scope values, by `Node.slot`. */
  readonly slots: ({ readonly value: unknown } | undefined)[];
  /** The newest of the instances to close. */
  newest: Resource | undefined;
  /** Async constructions under way, by node where requests share them. */
  pending: Map<Node | Job, Job> | undefined;
  closed = false;
  /** Whether the closer of one of its instances is on the call stack. */
  inCloser = false;
  closing: Promise<void> | undefined;

  constructor(readonly registry: Registry, root?: Store) {
    this.root = root ?? this;
    this.slots = new Array(registry.slotCount);
  }

  resolve(token: unknown): unknown {
    const { registry } = this;
    const index = indexOf(token);
    let node = index === undefined ? registry.nodes.get(token) : registry.indexed[index];
    try {
      // Compared in full, which is measurably faster here than a test of truth.
      if (
        this.closed === true || this.root.closed === true || node === undefined ||
        node.version !== registry.version
      ) {
        node = this.#find(token);
      }
      return node.ready === true ? node.value : node.enter!(this, running);
    } catch (failure) {
      throw toError(failure as Failure);
    }
  }

  async resolveAsync(token: unknown, job?: Job): Promise<unknown> {
    try {
      return (await within(job, () => acquire(this.#find(token), this)))[0];
    } catch (failure) {
      throw toError(failure as Failure);
    }
  }

  /** The token's node, linked. */
  #find(token: unknown): Node {
    // A construction that closing waits for may finish its work.
    if ((this.closed || this.root.closed) && !(running && !running.done && this.pending?.size)) {
      throw new Failure(CLOSED, token);
    }
    const node = this.registry.nodes.get(keyOf(token));
    if (!node) throw new Failure(UNBOUND, token);
    if (node.version !== this.registry.version) {
      for (const problem of link(this.registry, [node])) throw problem;
    }
    return node;
  }
}
