import type { Component } from "../config/types.ts";
import { breaksCompatibility, type BumpKind, strongest } from "../version/bump_kind.ts";
import { isLeftBehind, releasesDependent } from "../read/dependencies/policy.ts";
import { explainOnce } from "./drafts.ts";
import type { Edge } from "./edges.ts";
import type { Group } from "./groups.ts";
import { nextVersion, type Planning } from "./next_version.ts";
import { targetOf } from "./target.ts";
import type { Reason } from "./types.ts";

/** Spreads bumps over edges and groups. `settle` may be called again after more are added. */
export class Cascades {
  /** The edges that have fired, in that order, with the upstream's kind and the reason given. */
  readonly fired: Map<Edge, { kind: BumpKind; reason: Reason }> = new Map();
  readonly #planning: Planning;

  constructor(planning: Planning) {
    this.#planning = planning;
  }

  settle(): void {
    const { edges } = this.#planning.input;
    const mirrors = edges.filter(({ via }) => via === "mirror");
    const dependencies = edges.filter(({ via }) => via !== "mirror");
    let hasChanged = true;
    while (hasChanged) {
      hasChanged = this.#follow(dependencies) || this.#follow(mirrors) || this.#levelGroups();
    }
  }

  /** Returns whether anything changed. */
  #follow(edges: Edge[]): boolean {
    const { input, drafts } = this.#planning;
    let hasChanged = false;
    for (const edge of edges) {
      if (edge.upstream === edge.downstream) continue;
      const before = this.fired.get(edge);
      const kinds = [this.#sizeOver(edge), input.missed.get(edge), before?.kind]
        .filter((kind) => kind !== undefined);
      if (kinds.length === 0) continue;
      const kind = kinds.reduce(strongest);
      if (kind === before?.kind) continue;

      // An edge gives one reason, which is corrected in place when its upstream rises.
      const reason = Object.assign(before?.reason ?? {}, reasonFor(edge, kind));
      const newReasons = before ? [] : [reason];
      drafts.raiseWithinPolicy(edge.downstream, this.#passedOn(edge, kind), ...newReasons);
      this.fired.set(edge, { kind, reason });
      hasChanged = true;
    }
    return hasChanged;
  }

  /** The size of the upstream's release, if it has one that releases the downstream. */
  #sizeOver(edge: Edge): BumpKind | undefined {
    const { input, drafts } = this.#planning;
    if (!drafts.has(edge.upstream)) return undefined;
    const { project } = input.config;
    const goesByRanges = edge.via === "dependency" &&
      (project.release_dependents ?? "always") !== "always";
    if (!goesByRanges) return targetOf(edge.upstream, input, drafts).kind;
    const { version: next, kind } = nextVersion(edge.upstream, this.#planning);
    const current = input.states.get(edge.upstream)!.version;
    const links = edge.links.filter((link) => !isLeftBehind(project, link, current));
    return releasesDependent(project, links, { current, next, kind }) ? kind : undefined;
  }

  /** The bump that an edge gives its downstream. */
  #passedOn(edge: Edge, kind: BumpKind): BumpKind {
    const { trigger_policy } = this.#planning.input.config.project;
    if (edge.via === "mirror" || trigger_policy === "patch") return "patch";
    const isPeer = edge.via === "dependency" && edge.link.peer;
    return isPeer && kind === "major" ? "minor" : kind;
  }

  /** Gives each member that goes with its group the group's bump. Returns whether any changed. */
  #levelGroups(): boolean {
    const { input, drafts } = this.#planning;
    let hasChanged = false;
    for (const group of new Set(drafts.groups.values())) {
      const released = group.members.find((member) => drafts.has(member));
      if (!released) continue;
      const { kind } = targetOf(released, input, drafts);
      for (const member of this.#goingWith(group, kind)) {
        const before = drafts.get(member)?.kind;
        const draft = drafts.raise(member, kind);
        explainOnce(draft, { kind: group.kind, group: group.members.map(({ name }) => name) });
        hasChanged ||= draft.kind !== before;
      }
    }
    return hasChanged;
  }

  #goingWith(group: Group, kind: BumpKind): Component[] {
    const { input, drafts } = this.#planning;
    const takesAll = group.kind === "fixed" ||
      (input.config.project.linked_major === "all" && breaksCompatibility(group.base, kind));
    return takesAll ? group.members : group.members.filter((member) => drafts.has(member));
  }
}

function reasonFor(edge: Edge, kind: BumpKind): Reason {
  const upstream = edge.upstream.name;
  if (edge.via === "depends_on") return { kind: "trigger", upstream, upstream_kind: kind };
  if (edge.via === "mirror") {
    return { kind: "mirror", upstream, file: edge.mirror.file, key: edge.mirror.key };
  }
  const { file, package: name } = edge.link;
  return { kind: "dependency", upstream, upstream_kind: kind, file, package: name };
}
