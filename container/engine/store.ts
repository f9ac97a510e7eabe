import { ScopeError } from "../errors.ts";
import { indexOf } from "../token.ts";
import { acquire } from "./acquire.ts";
import { check } from "./check.ts";
import { Failure, toError, unbound } from "./failure.ts";
import { enter } from "./getter.ts";
import { type Job, runningJob } from "./job.ts";
import type { Node } from "./node.ts";
import type { Resource } from "./ownership.ts";
import type { Registry } from "./registry.ts";
import type { Work } from "./work.ts";

/** The instances of a container (the root) or of one scope, and the ways in to resolve them. */
export class Store implements Work {
  declare readonly registry: Registry;
  declare readonly root: Store;
  /** For a scope, its container. For a child container, its parent. */
  declare parent: Store | undefined;
  /** Scoped instances and scope values, by `Node.slot`. */
  declare readonly slots: ({ readonly value: unknown } | undefined)[];
  /** The singleton whose factory opened this scope, and so may use it. */
  declare readonly opener: Node | undefined;
  /** Set while closing, if its instances do not simply close newest first. */
  declare closeOrder?: () => Resource | undefined;
  /** Set on a container: how many HTTP requests it must see to their end. */
  declare requests?: number;

  /** The newest of the instances to close. */
  newest: Resource | undefined;
  /** The async constructions of its singleton or scoped instances that are under way. */
  declare pending?: Map<Node, Job>;
  /** What has to end before its instances may close. */
  declare work?: Set<Work>;
  /** Whether closing has begun. */
  closed = false;
  /** Whether closing has begun and not yet ended. */
  closing = false;
  /** Whether the closer of one of its instances is on the call stack. */
  inCloser = false;
  /** The outcome of the first `closeAsync`. */
  declare promise?: Promise<void>;

  constructor(registry: Registry, root?: Store) {
    this.registry = registry;
    this.root = root ?? this;
    this.parent = root;
    this.slots = new Array(registry.slotCount);
    this.opener = registry.family.building;
  }

  resolve(token: unknown): unknown {
    const { registry, root } = this;
    const index = indexOf(token);
    const node = index === undefined ? registry.nodes.get(token) : registry.indexed[index];
    // The fast path, for a checked node in an open container that has no parent. Compared in full,
    // which is measurably faster here than a test of truth.
    if (
      this.closed === true || root.closed === true || root.parent !== undefined ||
      node === undefined || node.version !== registry.version
    ) return this.lookUp(token);
    try {
      if (node.ready === true) return node.value;
      return node.enter === undefined ? enter(node, this) : node.enter(this, runningJob());
    } catch (failure) {
      throw toError(failure as Failure);
    }
  }

  /**
   * The slow path of `resolve`. The engine's own callers may give the token's `node`, and say that a
   * service is asking through its `lazy` or resolver, which it may do until closing has ended.
   */
  lookUp(token: unknown, node?: Node, isInjected?: boolean): unknown {
    try {
      return enter(this.#find(token, node, isInjected), this);
    } catch (failure) {
      throw toError(failure as Failure);
    }
  }

  async resolveAsync(token: unknown, node?: Node, isInjected?: boolean): Promise<unknown> {
    try {
      return (await acquire(this.#find(token, node, isInjected), this))[0];
    } catch (failure) {
      throw toError(failure as Failure);
    }
  }

  /** Whether it and all above it are open, or are closing and still serve this caller. */
  isOpen(isInjected?: boolean): boolean {
    const serves = !this.closed || this.closing && (isInjected || this.requests);
    return !!serves && (!this.parent || this.parent.isOpen(isInjected));
  }

  /** The token's node, checked. */
  #find(token: unknown, node = this.registry.find(token), isInjected?: boolean): Node {
    const job = runningJob();
    // Closing waits for a construction under way, which may need more services to finish.
    const isAwaited = job && !job.done && this.work?.size;
    if (!isAwaited && !this.isOpen(isInjected)) {
      throw new Failure({ type: ScopeError, reason: "is in a closed scope or container" }, {
        token,
      });
    }
    if (!node) throw unbound(this.registry, token);
    if (node.version !== node.registry.version) {
      const [problem] = check(node.registry, [node]);
      if (problem) throw problem;
    }
    return node;
  }
}
