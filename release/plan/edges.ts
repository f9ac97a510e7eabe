import type { Component, Config, Mirror } from "../config/types.ts";
import type { DependencyLink } from "../dependencies/link.ts";
import type { Ownership } from "../history/ownership.ts";
import type { Cascade } from "./types.ts";

/** A release of `upstream` releases `downstream`. */
export type Edge =
  & { upstream: Component; downstream: Component }
  & (
    | { via: "depends_on" }
    | { via: "dependency"; link: DependencyLink }
    | { via: "mirror"; mirror: Mirror }
  );

/** All edges: `depends_on`, then manifests' dependencies, then mirrors. */
export function findEdges(
  config: Config,
  ownership: Ownership,
  links: DependencyLink[] = [],
): Edge[] {
  const named = new Map(config.components.map((component) => [component.name, component]));
  const edges: Edge[] = config.components.flatMap((downstream) =>
    downstream.depends_on.map((name) => ({
      via: "depends_on" as const,
      upstream: named.get(name)!,
      downstream,
    }))
  );
  const seen = new Set<string>();
  for (const link of links) {
    const pair = `${link.upstream} ${link.dependent}`;
    if (link.dependent === null || link.dependent === link.upstream) continue;
    if (link.development || seen.has(pair)) continue;
    seen.add(pair);
    const [upstream, downstream] = [named.get(link.upstream)!, named.get(link.dependent)!];
    edges.push({ via: "dependency", upstream, downstream, link });
  }
  for (const upstream of config.components) {
    for (const mirror of upstream.mirrors) {
      const [downstream] = ownership.matching(mirror.file);
      if (downstream && downstream !== upstream) {
        edges.push({ via: "mirror", upstream, downstream, mirror });
      }
    }
  }
  return edges;
}

/** These components and all that their releases reach, breadth first. */
export function downstreamOf(start: Iterable<Component>, edges: Edge[]): Set<Component> {
  const outgoing = Map.groupBy(edges, ({ upstream }) => upstream);
  const reached = new Set(start);
  for (const component of reached) {
    for (const { downstream } of outgoing.get(component) ?? []) reached.add(downstream);
  }
  return reached;
}

/** One line for each upstream that `versionOf` knows. Its first edge decides the line's form. */
export function cascadeLines(
  edges: Edge[],
  versionOf: (edge: Edge) => string | undefined,
): Cascade[] {
  const lines = new Map<Component, Cascade>();
  for (const edge of edges) {
    const version = versionOf(edge);
    if (version === undefined || lines.has(edge.upstream)) continue;
    const mirror = edge.via === "mirror" ? edge.mirror : undefined;
    lines.set(edge.upstream, {
      upstream: edge.upstream.name,
      upstream_version: version,
      section: mirror?.changelog_section ?? null,
      format: mirror?.changelog_format ?? null,
    });
  }
  return [...lines.values()];
}
