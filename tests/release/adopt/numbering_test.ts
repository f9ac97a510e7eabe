// What the tags show of the next version's numbers.

import { assertEquals } from "@std/assert";
import { planRelease } from "../../../release/mod.ts";
import { Repo } from "../../support/repo.ts";
import { adopt, npm, plannedTags } from "./support.ts";

Deno.test("a release whose only tag is on another branch is not planned again; a stray is passed over", async () => {
  const planAfter = async (tag: string) => {
    using repo = new Repo({ "package.json": npm("app", "0.0.0-development") });
    repo.tag("v1.0.0");
    repo.commit("fix: one", "a");
    repo.git("checkout", "-qb", "side");
    repo.commit("chore: unblock the release", "b");
    repo.tag(tag);
    repo.git("checkout", "-q", "-");
    repo.commit("fix: two", "a");
    return await plannedTags(repo);
  };
  assertEquals(await planAfter("v1.0.1"), ["v1.0.2"]);
  assertEquals(await planAfter("v9.9.9"), ["v1.0.1"]);
});

const pom = (version: string) =>
  `<project><groupId>g</groupId><artifactId>app</artifactId><version>${version}</version></project>`;

Deno.test("a Maven version has as many numbers as the project's releases have", async () => {
  for (
    const [tags, written, commit, expected] of [
      ["v13.9", "13.10-SNAPSHOT", "fix: x", "v13.10"],
      ["v13.9", "13.9", "feat!: x", "v14.0"],
      ["v13.9", "13.9", "fix: x", "v13.9.1"],
      ["v13.9.1", "13.10-SNAPSHOT", "fix: x", "v13.10"],
      ["v13.9 v13.9.1", "13.9.1", "feat: x", "v13.10"],
      ["13.9", "13.10-SNAPSHOT", "fix: x", "13.10"],
      ["app-13.9", "13.10-SNAPSHOT", "fix: x", "app-13.10"],
      ["v13.9.0", "13.10-SNAPSHOT", "fix: x", "v13.10.0"],
      ["v13.9.0 v13.9", "13.9.0", "feat: x", "v13.10.0"],
    ]
  ) {
    using repo = new Repo({ "pom.xml": pom(written) });
    repo.tag(...tags.split(" "));
    repo.commit(commit, "src/A.java");
    assertEquals(await plannedTags(repo), [expected], `${tags}, ${written}`);
  }
});

Deno.test("a new Go module starts as the last ones did, and not from the repository's old tags", async () => {
  const module = (name) => ({ [`${name}/go.mod`]: `module example.com/r/${name}\n` });
  using repo = new Repo({ "README.md": "" });
  repo.tag("v3.0.0");
  repo.commit("feat: add a", module("a"), module("c"));
  repo.tag("a/v0.0.1", "c/v0.0.1");
  repo.commit("feat: add b", module("b"));
  assertEquals(await plannedTags(repo), ["b/v0.0.1"]);
});

Deno.test("a pre-release is spelled as the last one was", async () => {
  const betaAfter = async (...versions: string[]) => {
    using repo = new Repo({ "package.json": npm("a", "0.9.0") });
    repo.tag("v0.9.0");
    for (const version of versions) {
      repo.commit("chore(release): publish", { "package.json": npm("a", version) });
      repo.tag(`v${version}`);
    }
    repo.commit("fix: mend", "a.js");
    const { bumps } = await planRelease((await adopt(repo)).config, { pre: "beta" });
    return bumps[0].next_version;
  };
  assertEquals(await betaAfter("1.0.0-rc.1", "1.0.0"), "1.0.1-beta.1");
  assertEquals(await betaAfter("1.0.0-RC1", "1.0.0"), "1.0.1-beta1");
  assertEquals(await betaAfter("1.0.0-rc-1", "1.0.0"), "1.0.1-beta-1");
  assertEquals(await betaAfter("1.0.0-rc01", "1.0.0"), "1.0.1-beta01");
  assertEquals(await betaAfter("1.0.0-beta01"), "1.0.0-beta02");
  assertEquals(await betaAfter("1.0.0-beta09"), "1.0.0-beta10");
});

Deno.test("the only package with a version does not get tags that never had it", async () => {
  const project = (properties) =>
    `<Project><PropertyGroup>${properties}</PropertyGroup></Project>\n`;
  using repo = new Repo({
    "Core/Core.csproj": project(""),
    "Old/Old.csproj": project("<VersionPrefix>1.5.0</VersionPrefix>"),
  });
  for (const version of ["2.0.0", "2.0.1", "2.0.2", "2.0.3", "2.0.4", "2.0.5"]) {
    repo.tag(version);
    repo.commit("fix: mend", "Core/Core.cs");
  }
  assertEquals(await plannedTags(repo), ["2.0.6"]);
});

Deno.test("a -SNAPSHOT with three numbers outweighs old tags with two", async () => {
  const at = (version) => ({ "build.gradle": "", "gradle.properties": `version=${version}\n` });
  using repo = new Repo(at("0.5"));
  repo.tag("0.5");
  repo.commit("chore(release): publish", at("2.8.2"));
  repo.tag("2.8.2");
  repo.commit("feat: add", at("2.9.0-SNAPSHOT"), "src/A.java");
  assertEquals(await plannedTags(repo), ["2.9.0"]);
});
