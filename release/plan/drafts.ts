import type { Component } from "../config/types.ts";
import { type BumpKind, kindBetween, strongest } from "../version/bump_kind.ts";
import { compareVersions, type Version } from "../version/version.ts";
import type { PlanInput } from "./input.ts";
import type { Reason } from "./types.ts";

/** A bump while the plan is being worked out. Its kind only ever rises, so cascades settle. */
export interface Draft {
  kind: BumpKind;
  reasons: Reason[];
  /** The version that a `Release-As` footer asks for. */
  requested?: Version;
  /** The strongest `--force`. */
  forced?: BumpKind;
}

/** The bumps so far, in the order in which they were added. */
export class Drafts extends Map<Component, Draft> {
  /** Each `fixed` group, by its members. */
  readonly groups: Map<Component, Component[]> = new Map();
  readonly #input: PlanInput;
  readonly #bases = new Map<Component, Version>();

  constructor(input: PlanInput) {
    super();
    this.#input = input;
    const named = new Map(input.config.components.map((component) => [component.name, component]));
    for (const names of input.config.project.fixed ?? []) {
      const group = names.map((name) => named.get(name)!);
      const [highest] = group.map((member) => input.states.get(member)!.version)
        .sort((a, b) => compareVersions(b, a));
      for (const member of group) {
        this.groups.set(member, group);
        this.#bases.set(member, highest!);
      }
    }
  }

  /** The version that a bump starts from: the component's own, or its group's highest. */
  baseOf(component: Component): Version {
    return this.#bases.get(component) ?? this.#input.states.get(component)!.version;
  }

  /** The kind after `zero_major_policy`. */
  allowed(component: Component, kind: BumpKind): BumpKind {
    const policy = component.zero_major_policy ?? this.#input.config.project.zero_major_policy;
    const held = kind === "major" && policy === "minor" && this.baseOf(component).release[0] === 0;
    return held ? "minor" : kind;
  }

  /** Adds a bump, or raises one. A bump is never lowered. */
  raise(component: Component, kind: BumpKind, ...reasons: Reason[]): Draft {
    const draft = this.get(component) ?? { kind, reasons: [] };
    draft.kind = strongest(draft.kind, kind);
    draft.reasons.push(...reasons);
    this.set(component, draft);
    return draft;
  }

  /** As `raise`, within `zero_major_policy`, and with a reason when that policy holds it back. */
  raiseWithinPolicy(component: Component, kind: BumpKind, ...reasons: Reason[]): void {
    const allowed = this.allowed(component, kind);
    const draft = this.raise(component, allowed, ...reasons);
    if (allowed !== kind && !draft.reasons.some((reason) => reason.kind === "zero_major")) {
      draft.reasons.push({ kind: "zero_major" });
    }
  }

  /** The size of the release, which `Release-As` sets whatever the commits say. */
  kindOf(component: Component): BumpKind | undefined {
    const draft = this.get(component);
    if (!draft?.requested) return draft?.kind;
    return strongest(kindBetween(this.baseOf(component), draft.requested), draft.forced ?? "patch");
  }
}
