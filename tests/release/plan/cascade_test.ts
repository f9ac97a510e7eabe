import { assertEquals } from "@std/assert";
import { findChanged, loadConfig } from "../../../release/mod.ts";
import {
  apiAndChart,
  monorepo,
  nextOf,
  reasonsOf,
  releaseOf,
  releasesIn,
} from "../../support/fixtures.ts";

const mirrorIn = (name: string) => `mirrors = [{ file = "${name}/up.yaml", key = "version" }]`;

/** Declared against the flow: a -mirror-> b -depends_on-> c -mirror-> d -depends_on-> e. */
function chain(start: string) {
  const repo = monorepo({
    e: '1.0.0\ndepends_on = ["d"]',
    d: "1.0.0",
    c: `1.0.0\ndepends_on = ["b"]\n${mirrorIn("d")}`,
    b: "1.0.0",
    a: `${start}\n${mirrorIn("b")}`,
  });
  repo.commit("chore: add the mirrors", {
    "b/up.yaml": "version: 0\n",
    "d/up.yaml": "version: 0\n",
  });
  return repo;
}
const FOLLOWERS = { b: "1.0.1", c: "1.0.1", d: "1.0.1", e: "1.0.1" };

Deno.test("commits, --force and --finalize cascade through any mix of edges", async () => {
  using repo = chain("2.0.0-rc.1");
  assertEquals(await nextOf(repo, { finalize: true }), { a: "2.0.0", ...FOLLOWERS });
  assertEquals(await nextOf(repo, { force: [{ component: "a", kind: "patch" }] }), {
    a: "2.0.0",
    ...FOLLOWERS,
  });
  repo.commit("feat: x", "a/x");
  assertEquals(Object.entries(await reasonsOf(repo)), [
    ["a", ["SHA feat: x"]],
    ["b", ["mirror cascade from a (b/up.yaml:version)"]],
    ["c", ["triggered by b (patch)"]],
    ["d", ["mirror cascade from c (d/up.yaml:version)"]],
    ["e", ["triggered by d (patch)"]],
  ]);
});

Deno.test("match-upstream passes on the strongest kind, and a cycle settles", async () => {
  using repo = monorepo(
    {
      a: '1.0.0\ndepends_on = ["c"]',
      b: '1.0.0\ndepends_on = ["a"]',
      c: '1.0.0\ndepends_on = ["b"]',
    },
    'trigger_policy = "match-upstream"',
  );
  repo.commit("fix: x", "a/x");
  repo.commit("feat: y", "b/x");
  assertEquals(await nextOf(repo), { a: "1.1.0", b: "1.1.0", c: "1.1.0" });
  assertEquals((await reasonsOf(repo)).a, ["SHA fix: x", "triggered by c (minor)"]);
  await releaseOf(repo);
  assertEquals(await nextOf(repo), {});
});

Deno.test("a cascade that --component leaves out is pending on the next run, once", async () => {
  using repo = chain("1.0.0");
  repo.commit("feat: x", "a/x");
  assertEquals((await releaseOf(repo, { components: ["a"] })).tags, ["a-v1.1.0"]);
  assertEquals(repo.read("b/up.yaml"), "version: 1.1.0\n");
  assertEquals(await nextOf(repo), FOLLOWERS);
  assertEquals((await findChanged(loadConfig(repo.path))).unchanged, ["a"]);
  await releaseOf(repo, { components: ["b"] });
  assertEquals(
    releasesIn(repo, "b/CHANGELOG.md"),
    "## [1.0.1] - DATE\n\n### Dependencies\n\n- Track `a` `1.1.0`\n",
  );
  assertEquals((await releaseOf(repo)).tags, ["c-v1.0.1", "d-v1.0.1", "e-v1.0.1"]);
  assertEquals(await nextOf(repo), {});
});

Deno.test("a dependent that is released first follows its upstream later", async () => {
  using repo = apiAndChart();
  repo.commit("feat: x", "src/x");
  await releaseOf(repo, { components: ["chart"] });
  assertEquals(
    releasesIn(repo, "charts/myapp/CHANGELOG.md"),
    "## [0.4.1] - DATE\n\n_No notable changes._\n",
  );
  assertEquals(await nextOf(repo), { api: "1.3.0", chart: "0.4.2" });
  repo.fails(["bump", "-c", "chrat"], 'unknown component: chrat (did you mean "chart"?)');
});
