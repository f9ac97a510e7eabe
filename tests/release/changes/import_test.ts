import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { discover } from "../../../release/adopt/discover.ts";
import { matchNames } from "../../../release/adopt/importers/name_globs.ts";
import { type Files, Repo } from "../../support/repo.ts";
import { change } from "./support.ts";

const json = (value: object) => `${JSON.stringify(value, null, 2)}\n`;

function monorepo(config: object, { cli = "^3.0.0", more = {} as Files } = {}): Repo {
  const member = (name: string, rest = {}) => ({
    [`packages/${name}/package.json`]: json({ name: `@acme/${name}`, version: "1.0.0", ...rest }),
  });
  return new Repo({
    "package.json": json({
      name: "top",
      version: "0.0.0",
      private: true,
      workspaces: ["packages/*"],
      devDependencies: { "@changesets/cli": cli },
    }),
    ".changeset/config.json": json(config),
    ...member("core"),
    ...member("pinned", { dependencies: { "@acme/core": "1.0.0" } }),
    ...member("loose", { dependencies: { "@acme/core": "^1.0.0" } }),
    ...member("site", { private: true, dependencies: { "@acme/core": "1.0.0" } }),
    ...more,
  });
}

async function namesIn(repo: Repo): Promise<string[]> {
  return (await discover(repo.path)).components.map(({ name }) => name);
}

Deno.test("after a bare init, a changesets repository is released as before", () => {
  using repo = monorepo({});
  repo.commit(
    "feat!: commits do not count",
    "packages/loose/x",
    change("a", '"@acme/core": minor'),
  );
  repo.wharf("init");
  repo.commit("Use wharf");
  repo.release();
  assertEquals(repo.tags(), ["@acme/core@1.1.0", "@acme/pinned@1.0.1"]);
  assertStringIncludes(repo.read("packages/site/package.json"), '"@acme/core": "1.1.0"');
  assertEquals(repo.exists(".changeset/a.md"), false);
  assertEquals(repo.next(), {});
});

Deno.test("groups, ignore and the changelog's generator are carried over", async () => {
  using repo = monorepo({
    fixed: [["@acme/{core,pinned}"]],
    linked: [["@acme/*", "!@acme/core", "!@acme/pinned"]],
    privatePackages: { version: true },
    updateInternalDependencies: "minor",
    changelog: ["@changesets/changelog-github", { repo: "acme/things" }],
    novelty: true,
  });
  const { project, imported } = await discover(repo.path);
  assertEquals(project.fixed, [["core", "pinned"]]);
  assertEquals(project.linked, [["loose", "site"]]);
  assertEquals(project.move_ranges_from, "minor");
  assertEquals(project.changelog_credits, true);
  assertEquals(project.repository_url, "https://github.com/acme/things");
  assertStringIncludes(imported.notCarried.join("\n"), "novelty: wharf has no such setting");

  repo.write({ ".changeset/config.json": json({ ignore: ["@acme/{loose,pinned}"] }) });
  assertEquals(await namesIn(repo), ["core"]);
});

Deno.test("private packages are released by default up to changesets 2", async () => {
  using repo = monorepo({}, { cli: "^2.27.0" });
  assertEquals(await namesIn(repo), ["core", "loose", "pinned", "site"]);
  repo.write({ ".changeset/config.json": json({ privatePackages: false }) });
  assertEquals(await namesIn(repo), ["core", "loose", "pinned"]);
});

Deno.test("pre mode goes on after init, until --finalize", () => {
  using repo = monorepo({}, {
    more: { ".changeset/pre.json": json({ mode: "pre", tag: "next" }) },
  });
  repo.commit("add", change("a", '"@acme/loose": minor'));
  repo.wharf("init");
  repo.commit("Use wharf");
  repo.release();
  repo.release("--finalize");
  assertEquals(repo.tags(), ["@acme/loose@1.1.0", "@acme/loose@1.1.0-next.0"]);
  assertEquals(repo.exists(".changeset/pre.json"), false);
});

Deno.test("a repository with one package keeps its tags", async () => {
  using repo = new Repo({
    "package.json": json({ name: "solo", version: "1.0.0" }),
    ".changeset/config.json": "{}",
  });
  const { project, components } = await discover(repo.path);
  assertEquals([project.tag_format, components[0].paths], ["v{version}", ["**"]]);
});

Deno.test("a wrong value in the config is refused with its key", async () => {
  using repo = monorepo({});
  for (const bad of [{ fixed: ["a"] }, { updateInternalDependencies: "major" }, { changelog: 1 }]) {
    repo.write({ ".changeset/config.json": json(bad) });
    await assertRejects(() => discover(repo.path), Error, `config.json: ${Object.keys(bad)} must`);
  }
});

Deno.test("names are matched as changesets matches them", () => {
  const names = ["a", "test-a", "@x/a", "@x/b", "@y/a"];
  const cases: [string[], string[]][] = [
    [["*"], ["a", "test-a"]],
    [["**", "!@x/*", "@x/b"], ["a", "test-a", "@x/b", "@y/a"]],
    [["!(@x/*)"], ["a", "test-a", "@y/a"]],
    [["@x/!(a)"], ["@x/b"]],
    [["@{x,y}/a", "@(a|b)"], ["a", "@x/a", "@y/a"]],
    [["@x/[b-c]", "test-?"], ["test-a", "@x/b"]],
    [["!a", "{a"], []],
  ];
  for (const [patterns, expected] of cases) assertEquals(matchNames(names, patterns), expected);
});
