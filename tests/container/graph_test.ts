import { assertEquals } from "@std/assert";
import { Container, graphOf, lazy, optional, Resolver, toDot, toMermaid } from "../../mod.ts";
import { SINGLETON } from "./support.ts";

const graph = graphOf(
  new Container()
    .bind("db", async () => await 1, { inject: [lazy('a "<b>"\\'), Resolver], ...SINGLETON })
    .bind('a "<b>"\\', () => 1, { inject: ["db", optional("log")] }),
);

Deno.test("the graph is plain data", () => {
  assertEquals(JSON.parse(JSON.stringify(graph)), {
    nodes: [
      { id: 0, name: "db", kind: "factory", lifecycle: "singleton", async: true },
      { id: 1, name: 'a "<b>"\\', kind: "factory", lifecycle: "transient", async: false },
      { id: 2, name: "log", kind: "unbound", async: false },
    ],
    edges: [
      { from: 0, to: 1, kind: "lazy" },
      { from: 1, to: 0, kind: "required" },
      { from: 1, to: 2, kind: "optional" },
    ],
  });
});

Deno.test("Mermaid output escapes names", () => {
  assertEquals(toMermaid(graph).split("\n"), [
    "flowchart TD",
    '  n0["db (singleton, async)"]',
    '  n1["a #34;#60;b#62;#34;#92; (transient)"]',
    '  n2["log (unbound)"]',
    "  n0 -. lazy .-> n1",
    "  n1 --> n0",
    "  n1 -. optional .-> n2",
    "",
  ]);
});

Deno.test("DOT output escapes names", () => {
  assertEquals(toDot(graph).split("\n"), [
    "digraph {",
    '  n0 [label="db (singleton, async)"];',
    '  n1 [label="a \\"<b>\\"\\\\ (transient)"];',
    '  n2 [label="log (unbound)"];',
    '  n0 -> n1 [style=dashed, label="lazy"];',
    "  n1 -> n0;",
    '  n1 -> n2 [style=dashed, label="optional"];',
    "}",
    "",
  ]);
});
