import { assertEquals, assertMatch, assertRejects, assertStringIncludes } from "@std/assert";
import {
  loadConfig,
  type Plugin,
  ReleaseError,
  releaseNotes,
  validate,
} from "../../../release/mod.ts";
import { masked, monorepo, planOf, releaseOf, releasesIn } from "../../support/fixtures.ts";

Deno.test("all five hooks of a plugin that is passed in are used", async () => {
  using repo = monorepo({ a: '1.0.0\n[plugins.mine]\ndirectory = "shared/"' });
  const plugins: Plugin[] = [{
    name: "mine",
    affects: ({ commit, options }) =>
      commit.files.some((file) => file.startsWith(options.directory as string)),
    postPlan: ({ plan }) =>
      Promise.resolve([{ severity: "warning", message: `${plan.bumps.length} bump` }]),
    enrichChangelog: (
      { bump },
    ) => [{ title: "Features", lines: [`see ${bump.tag}`] }, { title: "Thanks", lines: ["all"] }],
    statusLines: () => ["drink water"],
    validate: () => [{ severity: "info", message: "fine", component: "a" }],
  }];
  repo.commit("feat: shared", "shared/x", "other/y");
  const plan = await planOf(repo, { plugins });
  assertEquals([plan.bumps[0]!.commits[0]!.files, plan.advice], [["other/y", "shared/x"], [
    "drink water",
  ]]);
  assertEquals(await validate(loadConfig(repo.path), { plugins }), [{
    level: "info",
    check: "plugin:mine",
    component: "a",
    message: "fine",
  }]);
  const [notes] = await releaseNotes(loadConfig(repo.path), { plugins });
  const { violations } = await releaseOf(repo, { plugins });
  assertEquals(violations, [{
    severity: "warning",
    message: "1 bump",
    plugin: "mine",
    component: null,
    file: null,
    line: null,
  }]);
  assertEquals(
    masked(notes!.markdown),
    "### Features\n\n- shared (`SHA`)\n- see a-v1.1.0\n\n### Thanks\n\n- all\n",
  );
  assertEquals(
    releasesIn(repo, "a/CHANGELOG.md"),
    `## [1.1.0] - DATE\n\n${masked(notes!.markdown)}`,
  );
});

Deno.test("a plugin that throws, in any hook, stops a bump", async () => {
  using repo = monorepo({ a: "1.0.0" });
  repo.commit("docs: x", "README");
  repo.commit("feat: x", "a/x");
  const before = repo.snapshot();
  for (const hook of ["affects", "postPlan", "enrichChangelog", "statusLines"]) {
    const plugins = [{ name: "bad", [hook]: () => Promise.reject(new Error("boom")) }];
    await assertRejects(
      () => releaseOf(repo, { plugins }),
      ReleaseError,
      `the plugin bad failed in ${hook}: boom`,
    );
  }
  assertEquals(repo.snapshot(), before);
});

Deno.test("an unknown plugin stops a bump, unless it is disabled", () => {
  using repo = monorepo({
    a: "1.0.0\n[plugins.upstream-notes]\nenabled = false\n[plugins.deprecaton]",
  });
  repo.commit("feat: x", "a/x");
  repo.fails(["bump"], 'plugins.deprecaton is not a known plugin (did you mean "deprecation"?)');
  assertEquals(repo.next(), { a: "1.1.0" });
  assertEquals(repo.json("plugins").plugins.map(Object.values), [
    ["deprecation", "inactive", false, false, "@wharf/wharf/release", "DeprecationPlugin", {}],
    ["upstream-notes", "disabled", true, false, "@wharf/wharf/release", "UpstreamNotesPlugin", {
      enabled: false,
    }],
  ]);
  repo.write({ "wharf.toml": `${repo.read("wharf.toml")}enabled = false\n` });
  assertEquals(repo.release().git.tags, ["a-v1.1.0"]);
});

const MARKED = `# DEPRECATED since=1.0.0 remove_in=1.1.0 — use <new>
@deprecated(remove_in='2.0.0', since="1.1.0")
<!-- DEPRECATED since=0.9.0 remove_in=3.0.0: later -->
`;

Deno.test("deprecation: an overdue marker stops a bump, and plan prints one JSON document", () => {
  using repo = monorepo({ a: "1.0.0\n[plugins.deprecation]" });
  repo.commit("feat: x", { "a/x.py": MARKED });
  repo.fails(["bump"], "[deprecation] a: a/x.py:1: ", "due for removal in 1.1.0");
  const { code, stdout, stderr } = repo.tryWharf("plan", "-o", "json");
  assertEquals([code, Object.keys(JSON.parse(stdout).bumps)], [0, ["a"]]);
  assertMatch(
    stderr,
    /^error: \[deprecation\][^]*^note: a 1.1.0: 1 deprecation due for removal, 2 upcoming/m,
  );
});

Deno.test("deprecation: markers are listed in the changelog, from the files that it is told to scan", async () => {
  using repo = monorepo({
    a: '1.0.0\n[plugins.deprecation]\nmode = "warning"\nscan = ["a/*"]\nscan_per_component.a = ["lib/**/*.py"]',
  });
  repo.commit("feat: x", { "lib/deep/x.py": MARKED, "a/unscanned": MARKED });
  assertEquals((await releaseOf(repo)).violations.map(({ severity, file }) => [severity, file]), [[
    "warning",
    "lib/deep/x.py",
  ]]);
  assertStringIncludes(
    repo.read("a/CHANGELOG.md"),
    "### Deprecated\n\n- `lib/deep/x.py:2` (since 1.1.0, remove in 2.0.0)\n\n" +
      "### Removed\n\n- `lib/deep/x.py:1` (since 1.0.0, remove in 1.1.0) — use &lt;new&gt;\n",
  );
});

Deno.test("a built-in plugin's options are checked", async () => {
  using repo = monorepo({
    a: '1.0.0\n[plugins.deprecation]\nmode = "eror"\n[plugins.upstream-notes]\nupstreams.a = ["b"]',
  });
  const messages = (await validate(loadConfig(repo.path))).map(({ message }) => message).join("\n");
  assertMatch(
    messages,
    /wharf.toml: plugins.deprecation.mode must be[^]*plugins.upstream-notes names the unknown component "b"/,
  );
});

Deno.test("upstream-notes lists earlier releases and the one in the same run, transitively", async () => {
  using repo = monorepo({
    core: "1.0.0",
    lib: '1.0.0\ndepends_on = ["core"]',
    app: '1.0.0\ndepends_on = ["lib"]\n[plugins.upstream-notes]\nmax_commits = 2',
  });
  repo.commit("feat(x)!: one", "core/x");
  await releaseOf(repo, { components: ["core"] });
  for (const message of ["fix: two", "fix: three"]) repo.commit(message, "core/x");
  await releaseOf(repo);
  assertEquals(
    releasesIn(repo, "app/CHANGELOG.md"),
    "## [1.0.1] - DATE\n\n### Dependencies\n\n- Track `lib` `1.0.1`\n\n" +
      "### Upstream: core (v1.0.0 → v2.0.1)\n\n- feat(x)!: one (SHA)\n- fix: two (SHA)\n- … and 1 more\n",
  );
});
