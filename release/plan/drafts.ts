import type { Component } from "../config/types.ts";
import { type BumpKind, strongest } from "../version/bump_kind.ts";
import type { Version } from "../version/version.ts";
import { type Group, readGroups } from "./groups.ts";
import type { PlanInput } from "./input.ts";
import { type Grant, grant } from "./limits.ts";
import type { Reason } from "./types.ts";

/** A bump while the plan is being worked out. Its kind only ever rises, so cascades settle. */
export interface Draft {
  kind: BumpKind;
  reasons: Reason[];
  /** The exact version that a `Release-As` footer, or a version file, asks for. */
  requested?: Version;
  /** The strongest `--force`. */
  forced?: BumpKind;
}

/** The bumps so far, in the order in which they were added. */
export class Drafts extends Map<Component, Draft> {
  readonly groups: Map<Component, Group>;
  readonly #input: PlanInput;

  constructor(input: PlanInput) {
    super();
    this.#input = input;
    this.groups = readGroups(input);
  }

  /** The version that a bump starts from: the component's own, or its group's highest. */
  baseOf(component: Component): Version {
    return this.groups.get(component)?.base ?? this.#input.states.get(component)!.version;
  }

  /** The component and the rest of its group, as far as they are released. They share a version. */
  releasedWith(component: Component): Component[] {
    const members = this.groups.get(component)?.members ?? [component];
    return members.filter((member) => this.has(member));
  }

  /** What the policies leave of a bump. */
  grant(component: Component, kind: BumpKind): Grant {
    const { project } = this.#input.config;
    return grant(kind, { project, component, base: this.baseOf(component) });
  }

  /** Adds a bump, or raises one. A bump is never lowered. */
  raise(component: Component, kind: BumpKind, ...reasons: Reason[]): Draft {
    const draft = this.get(component) ?? { kind, reasons: [] };
    draft.kind = strongest(draft.kind, kind);
    draft.reasons.push(...reasons);
    this.set(component, draft);
    return draft;
  }

  /** As `raise`, within the policies, and with a reason for each that holds the bump back. */
  raiseWithinPolicy(component: Component, kind: BumpKind, ...reasons: Reason[]): void {
    const granted = this.grant(component, kind);
    const draft = this.raise(component, granted.kind, ...reasons);
    for (const limit of granted.limits) explainOnce(draft, limit);
  }
}

/** Adds a reason, unless the draft has one of that kind. */
export function explainOnce({ reasons }: Draft, reason: Reason): void {
  if (!reasons.some(({ kind }) => kind === reason.kind)) reasons.push(reason);
}
