import { type BumpKind, strongest } from "../version/bump_kind.ts";
import type { Drafts } from "./drafts.ts";
import type { Edge } from "./edges.ts";
import type { PlanInput } from "./input.ts";
import type { Reason } from "./types.ts";

/** Spreads bumps over edges and `fixed` groups. `settle` may be called again after more are added. */
export class Cascades {
  /** The edges that have fired, in that order, with the upstream's kind and the reason given. */
  readonly fired: Map<Edge, { kind: BumpKind; reason: Reason }> = new Map();
  readonly #input: PlanInput;
  readonly #drafts: Drafts;

  constructor(input: PlanInput, drafts: Drafts) {
    this.#input = input;
    this.#drafts = drafts;
  }

  settle(): void {
    const mirrors = this.#input.edges.filter(({ via }) => via === "mirror");
    const dependencies = this.#input.edges.filter(({ via }) => via !== "mirror");
    while (this.#follow(dependencies) || this.#follow(mirrors) || this.#levelGroups());
  }

  /** Returns whether anything changed. */
  #follow(edges: Edge[]): boolean {
    let changed = false;
    for (const edge of edges) {
      if (edge.upstream === edge.downstream) continue;
      const before = this.fired.get(edge);
      const kinds = [this.#drafts.kindOf(edge.upstream), this.#input.missed.get(edge), before?.kind]
        .filter((kind) => kind !== undefined);
      const kind = kinds.length > 0 ? kinds.reduce(strongest) : undefined;
      if (kind === undefined || kind === before?.kind) continue;

      const reason = Object.assign(before?.reason ?? {}, reasonFor(edge, kind));
      this.#drafts.raiseWithinPolicy(
        edge.downstream,
        this.#passedOn(edge, kind),
        ...(before ? [] : [reason]),
      );
      this.fired.set(edge, { kind, reason });
      changed = true;
    }
    return changed;
  }

  /** The bump that an edge gives its downstream. */
  #passedOn(edge: Edge, kind: BumpKind): BumpKind {
    if (edge.via === "mirror" || this.#input.config.project.trigger_policy === "patch") {
      return "patch";
    }
    return edge.via === "dependency" && edge.link.peer && kind === "major" ? "minor" : kind;
  }

  #levelGroups(): boolean {
    let changed = false;
    for (const group of new Set(this.#drafts.groups.values())) {
      const kinds = group.flatMap((member) => this.#drafts.kindOf(member) ?? []);
      if (kinds.length === 0) continue;
      const kind = kinds.reduce(strongest);
      for (const member of group) {
        const before = this.#drafts.get(member)?.kind;
        const draft = this.#drafts.raise(member, kind);
        if (!draft.reasons.some((reason) => reason.kind === "fixed")) {
          draft.reasons.push({ kind: "fixed", group: group.map(({ name }) => name) });
        }
        changed ||= draft.kind !== before;
      }
    }
    return changed;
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
