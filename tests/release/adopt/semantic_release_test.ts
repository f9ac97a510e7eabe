import { assertEquals, assertRejects } from "@std/assert";
import { Folder, Repo } from "../../support/repo.ts";
import { adopt, assertMentions, json, npm, plannedTags } from "./support.ts";

const YAML_CONFIG = `tagFormat: app-\${version}
branches: [main, { name: next, prerelease: rc }, { name: beta, prerelease: true }]
plugins:
  - - "@semantic-release/commit-analyzer"
    - preset: conventionalcommits
      releaseRules:
        - { type: docs, release: patch }
        - { type: perf, release: false }
        - { scope: no-release, release: false }
  - ["@semantic-release/changelog", { changelogFile: docs/NEWS.md }]
  - "@semantic-release/exec"
`;

Deno.test("the tag's format, the rules and the changelog are taken, and 0.x has no rule", async () => {
  using repo = new Repo({ ".releaserc": YAML_CONFIG, "package.json": npm("app", "0.4.0") });
  repo.tag("app-0.4.0");
  repo.commit("perf: no release here", "a");
  assertEquals(await plannedTags(repo), []);
  repo.commit("docs: explain", "a");
  assertEquals(await plannedTags(repo), ["app-0.4.1"]);
  repo.commit("feat!: drop", "a");
  assertEquals(await plannedTags(repo), ["app-1.0.0"]);
  const { component, notCarried } = await adopt(repo);
  assertEquals(component("app").changelog, "docs/NEWS.md");
  assertMentions(notCarried, "no-release", "--pre rc", "--pre beta", "@semantic-release/exec");
  assertEquals(notCarried.length, 4);
});

Deno.test("with no tag, the first release is v1.0.0", async () => {
  using repo = new Repo({
    ".releaserc": json({ branches: "main" }),
    "package.json": npm("app", "0.0.0-development"),
  });
  repo.commit("fix: mend", "src/a.js");
  assertEquals(await plannedTags(repo), ["v1.0.0"]);
  assertEquals((await adopt(repo)).component("app").changelog, null);
});

Deno.test("each package of a workspace has the rules of its own package.json, and none cascades", async () => {
  const release = { releaseRules: [{ type: "deps", release: "patch" }] };
  using repo = new Repo({
    "package.json": json({ private: true, workspaces: ["a", "b"] }),
    "a/package.json": npm("a", "1.0.0", { release }),
    "b/package.json": npm("b", "2.0.0", { release: {}, dependencies: { a: "^1.0.0" } }),
  });
  repo.tag("a-1.0.0", "b-2.0.0");
  repo.commit("deps: update", "a/x", "b/x");
  assertEquals(await plannedTags(repo), ["a-1.0.1"]);
});

Deno.test("a config in JavaScript is named as not read, and a wrong value by its key", async () => {
  using program = new Folder({ "release.config.cjs": "throw 1", "package.json": npm("app") });
  const { names, notCarried } = await adopt(program);
  assertEquals(names, ["app"]);
  assertMentions(notCarried, "release.config.cjs was not read");
  for (const [key, value] of [["tagFormat", "v1"], ["plugins", [1]], ["releaseRules", [{}]]]) {
    using wrong = new Folder({
      ".releaserc.json": json({ [key]: value }),
      "package.json": npm("a"),
    });
    await assertRejects(() => adopt(wrong), Error, `.releaserc.json: ${key}`);
  }
});

Deno.test("packages with their own configs are no group, though their versions went together", async () => {
  const at = (version: string) => ({
    "a/package.json": npm("a", version, { release: {} }),
    "b/package.json": npm("b", version, { release: {} }),
  });
  using repo = new Repo({ "package.json": json({ private: true, workspaces: ["a", "b"] }) });
  for (let minor = 0; minor < 8; minor++) {
    repo.commit("chore(release): publish", at(`1.${minor}.0`));
    repo.tag(`a-1.${minor}.0`, `b-1.${minor}.0`);
  }
  repo.commit("fix: mend", "a/x");
  assertEquals(await plannedTags(repo, { from: "none" }), ["a-1.7.1", "b-1.7.1"]);
  assertEquals(await plannedTags(repo), ["a-1.7.1"]);
});
