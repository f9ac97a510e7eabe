import type { BindingKind } from "./binding.ts";
import { type Container, REGISTRY } from "./container.ts";
import type { Lifecycle } from "./lifecycle.ts";
import { keyOf, nameOf } from "./token.ts";

/** A container's bindings as plain data, fit for `JSON.stringify`. */
export interface Graph {
  /** The bindings in the order they were made, then the tokens that are needed and not bound. */
  readonly nodes: readonly GraphNode[];
  /** The entries of the inject lists, other than resolvers. */
  readonly edges: readonly GraphEdge[];
}

/** A token in a {@linkcode Graph}. */
export interface GraphNode {
  /** Its index in `nodes`. Names need not be unique. */
  readonly id: number;
  /** The token's name. */
  readonly name: string;
  /** What it is bound to. */
  readonly kind: BindingKind | "unbound";
  /** Absent if it is not bound. A value is a singleton; an alias or collection is transient. */
  readonly lifecycle?: Lifecycle;
  /** Whether its own factory is awaited. */
  readonly async: boolean;
}

/** A dependency in a {@linkcode Graph}. */
export interface GraphEdge {
  /** The id of the dependent. */
  readonly from: number;
  /** The id of the dependency. */
  readonly to: number;
  /** How the inject list names it. */
  readonly kind: "required" | "optional" | "lazy";
}

/**
 * Describes a container's bindings, and constructs nothing.
 *
 * @example
 * ```ts
 * import { Container, graphOf } from "@wharf/wharf";
 * import { assertEquals } from "@std/assert";
 *
 * const graph = graphOf(new Container().bindValue("port", 80).alias("listen", "port"));
 * assertEquals(graph.nodes.map((node) => node.name), ["port", "listen"]);
 * assertEquals(graph.edges, [{ from: 1, to: 0, kind: "required" }]);
 * ```
 *
 * @param container A sealed or an open container.
 * @returns Its nodes and edges.
 */
export function graphOf(container: Container): Graph {
  const bindings = Array.from(container[REGISTRY].nodes.values(), (node) => node.binding);
  const nodes = new Map<unknown, GraphNode>();
  for (const { token, kind, lifecycle, async = false } of bindings) {
    nodes.set(keyOf(token), { id: nodes.size, name: nameOf(token), kind, lifecycle, async });
  }
  const edges: GraphEdge[] = [];
  for (const [from, binding] of bindings.entries()) {
    for (const { token, mode } of binding.edges) {
      if (mode === "resolver") continue;
      const key = keyOf(token);
      if (!nodes.has(key)) {
        nodes.set(key, { id: nodes.size, name: nameOf(token), kind: "unbound", async: false });
      }
      edges.push({ from, to: nodes.get(key)!.id, kind: mode ?? "required" });
    }
  }
  return { nodes: [...nodes.values()], edges };
}

/**
 * Draws a graph as a Mermaid flowchart. Optional and lazy dependencies are dotted.
 *
 * @example
 * ```ts
 * import { Container, graphOf, toMermaid } from "@wharf/wharf";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const container = new Container().bindValue("port", 80).alias("listen", "port");
 * assertStringIncludes(toMermaid(graphOf(container)), "n1 --> n0");
 * ```
 *
 * @param graph From {@linkcode graphOf}.
 * @returns Mermaid source.
 */
export function toMermaid(graph: Graph): string {
  const escape = (text: string) => text.replace(/["#&<>`\\\r\n]/g, (c) => `#${c.charCodeAt(0)};`);
  return [
    "flowchart TD",
    ...graph.nodes.map((node) => `  n${node.id}["${escape(labelOf(node))}"]`),
    ...graph.edges.map(({ from, to, kind }) =>
      `  n${from} ${kind === "required" ? "-->" : `-. ${kind} .->`} n${to}`
    ),
    "",
  ].join("\n");
}

/**
 * Draws a graph in Graphviz's DOT language. Optional and lazy dependencies are dashed.
 *
 * @example
 * ```ts
 * import { Container, graphOf, toDot } from "@wharf/wharf";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const container = new Container().bindValue("port", 80).alias("listen", "port");
 * assertStringIncludes(toDot(graphOf(container)), "n1 -> n0;");
 * ```
 *
 * @param graph From {@linkcode graphOf}.
 * @returns DOT source.
 */
export function toDot(graph: Graph): string {
  const escape = (text: string) => text.replace(/["\\]/g, "\\$&").replace(/\r?\n/g, "\\n");
  return [
    "digraph {",
    ...graph.nodes.map((node) => `  n${node.id} [label="${escape(labelOf(node))}"];`),
    ...graph.edges.map(({ from, to, kind }) =>
      `  n${from} -> n${to}${kind === "required" ? "" : ` [style=dashed, label="${kind}"]`};`
    ),
    "}",
    "",
  ].join("\n");
}

function labelOf({ name, kind, lifecycle, async }: GraphNode): string {
  const nature = kind === "class" || kind === "factory" ? lifecycle : kind;
  return `${name} (${nature}${async ? ", async" : ""})`;
}
