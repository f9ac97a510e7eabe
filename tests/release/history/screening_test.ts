// A long history is read in part. That must never change what a component gets.

import { assert, assertEquals } from "@std/assert";
import { loadConfig } from "../../../release/config/load.ts";
import { listParents, readGraph } from "../../../release/git/graph.ts";
import { Coverage } from "../../../release/history/coverage.ts";
import { History } from "../../../release/history/history.ts";
import { monorepo } from "../../support/fixtures.ts";
import { importCommits } from "./import_commits.ts";

Deno.test("old commits are read only for the component that needs them, and only once", async () => {
  using repo = monorepo({ a: "1.0.0", b: "1.0.0" });
  const start = repo.head();
  importCommits(repo, [
    ["feat: b's own", "b/x"],
    ["fix: a's, with a footer for b\n\nRelease-As: b@3.0.0", "a/x"],
    ...Array.from({ length: 600 }, (_, index) => [`fix: number ${index}`, "a/x"]),
  ]);
  const config = loadConfig(repo.path);
  const [a, b] = config.components;
  const history = await History.open(config);
  const subjectsOf = async (component) =>
    (await history.commitsIn([{ component, from: [start] }]))[0].map(({ subject }) => subject);

  const ofB = ["b's own", "a's, with a footer for b"];
  assertEquals(await subjectsOf(b), ofB);
  assertEquals(history.commits.size, 2);
  assertEquals(await subjectsOf(b), ofB);
  // What was screened for b says nothing about a.
  assertEquals((await subjectsOf(a)).length, 601);
});

Deno.test("a reading covers fewer commits and deeper paths, of its own component", () => {
  const [a, b] = [{ name: "a" }, { name: "b" }];
  const need = (component, marks, ...paths) => ({ component, set: Uint8Array.from(marks), paths });
  const coverage = new Coverage();
  coverage.add([need(a, [1, 0, 1], "lib"), need(b, [1], "")]);

  assert(coverage.has(need(a, [0, 0, 1], "lib", "lib/src")));
  assert(coverage.has(need(b, [1], "anywhere")));
  assert(!coverage.has(need(a, [1, 1], "lib")));
  assert(!coverage.has(need(a, [1, 0, 1, 1], "lib")));
  assert(!coverage.has(need(a, [1], "lib", "library")));
  assert(!coverage.has(need(b, [1, 0, 1], "lib")));
});

Deno.test("a graph that was listed before HEAD moved is listed again", async () => {
  using repo = monorepo({ a: "1.0.0" });
  const early = await listParents(repo.path, "HEAD");
  const tip = repo.commit("fix: meanwhile", "a/x");
  const graph = await readGraph(repo.path, tip, Promise.resolve(early));
  assertEquals(graph.positionOf(tip), 0);
});
