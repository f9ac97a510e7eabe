// What `init` takes from `nx release` and from @jscutlery/semver.

import { assertEquals, assertRejects } from "@std/assert";
import { Folder, Repo } from "../../support/repo.ts";
import { adopt, assertMentions, json, npm, plannedTags } from "./support.ts";

function workspace(nx: unknown, version = "22.1.0") {
  return {
    "nx.json": json(nx),
    "package.json": json({ private: true, devDependencies: { nx: version } }),
    "libs/ui/package.json": npm("@x/ui", "0.3.0"),
    "libs/ui/project.json": json({ name: "ui", tags: ["npm:public"] }),
    "libs/core/package.json": npm("@x/core", "0.3.0"),
    "apps/site/package.json": npm("site", "0.3.0", { private: true }),
  };
}

Deno.test("nx: independent projects get Nx's tags, and a fix to the lock file is for all", async () => {
  const release = {
    projects: ["libs/*"],
    projectsRelationship: "independent",
    version: { conventionalCommits: true },
    docker: true,
  };
  using repo = new Repo({ ...workspace({ release }), "yarn.lock": "" });
  repo.tag("ui@0.3.0", "@x/core@0.3.0");
  repo.commit("perf: hurry", "libs/core/a.js");
  repo.commit("feat(ui): add", "libs/ui/a.js", "libs/core/b.js");
  assertEquals(await plannedTags(repo), ["@x/core@0.3.1", "ui@0.4.0"]);
  const { reasons, notCarried, component } = await adopt(repo);
  assertEquals(reasons, { site: "nx does not release it" });
  assertEquals(component("core").paths, ["libs/core/**", "/nx.json", "/yarn.lock"]);
  assertEquals(component("core").changelog, null);
  assertMentions(notCarried, "release.docker");
});

Deno.test("nx: by default the public packages share a version, a tag and the top changelog", async () => {
  const release = { version: { conventionalCommits: true } };
  using folder = new Folder(workspace({ release }, "^23.0.0"));
  const { config: { project, components } } = await adopt(folder);
  assertEquals(project.fixed!.map(({ length }) => length), [3]);
  assertEquals([project.tag_format, project.zero_feature_policy], ["v{version}", "patch"]);
  assertEquals(components.map(({ changelog }) => changelog), ["CHANGELOG.md", null, null]);
});

Deno.test("nx: groups select by tag and by exclusion, and a version may live in the build alone", async () => {
  const groups = {
    web: { projects: "tag:npm:public", releaseTagPattern: "{releaseGroupName}/{version}" },
    rest: { projects: ["!ui", "!apps/*"], version: { manifestRootsToUpdate: ["dist/core"] } },
  };
  using folder = new Folder(workspace({ release: { groups } }));
  const { components, notCarried } = await adopt(folder);
  assertEquals(components.map(({ name, bump_files }) => [name, bump_files.length]), [
    ["ui", 1],
    ["core", 0],
  ]);
  assertMentions(notCarried, "asks a person");
});

Deno.test("jscutlery-semver: only projects with its target are released, under its prefix", async () => {
  const version = {
    executor: "@jscutlery/semver:version",
    options: { tagPrefix: "x-${projectName}@", skipCommitTypes: ["docs"], postTargets: ["a"] },
  };
  using folder = new Folder({
    ...workspace({}),
    "libs/ui/project.json": json({ name: "ui", targets: { version } }),
  });
  const { names, config: { project }, notCarried } = await adopt(folder);
  assertEquals([names, project.tag_format], [["ui"], "x-{component}@{version}"]);
  assertEquals(project.breaking_only_types, ["docs"]);
  assertMentions(notCarried, "postTargets");
});

Deno.test("nx: its file may have comments, and a misspelt value is named", async () => {
  const withValue = (value) => ({
    ...workspace({}),
    "nx.json": `{\n  // Ours.\n  "release": { "projectsRelationship": "${value}" }\n}\n`,
  });
  using right = new Folder(withValue("independent"));
  assertEquals((await adopt(right)).names, ["core", "ui"]);
  using wrong = new Folder(withValue("Independent"));
  await assertRejects(() => adopt(wrong), Error, "release.projectsRelationship must be");
});
