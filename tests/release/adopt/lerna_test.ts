import { assertEquals } from "@std/assert";
import { type Files, Folder, Repo } from "../../support/repo.ts";
import { adopt, assertMentions, json, npm, plannedTags, plannedVersions } from "./support.ts";

/** b needs a, and c stands alone. */
function files(lerna: object, scripts = {}): Files {
  return {
    "lerna.json": json({ command: { version: { conventionalCommits: true } }, ...lerna }),
    "package.json": json({ name: "all", private: true, workspaces: ["packages/*"], scripts }),
    "packages/a/package.json": npm("@x/a", "1.2.0"),
    "packages/b/package.json": npm("@x/b", "1.1.0", { devDependencies: { "@x/a": "^1.2.0" } }),
    "packages/c/package.json": npm("@x/c", "1.0.0"),
  };
}

Deno.test("independent: a tag each, any commit releases, and so does a dev dependency", async () => {
  using repo = new Repo(files({ version: "independent", ignoreChanges: ["**/*.md"] }));
  repo.tag("@x/a@1.2.0", "@x/b@1.1.0", "@x/c@1.0.0");
  repo.commit("tidy up", "packages/a/a.js");
  repo.commit("feat: only words", "packages/c/README.md");
  assertEquals(await plannedTags(repo), ["@x/a@1.2.1", "@x/b@1.1.1"]);
});

Deno.test("one version: the changed packages move to it under one tag, and all for a major", () => {
  using repo = new Repo(files({ version: "1.2.0" }));
  repo.tag("v1.2.0");
  repo.commit("feat: add", "packages/a/a.js");
  repo.wharf("init");
  repo.commit("chore: move to wharf");
  repo.release();
  const manifests = ["lerna.json", ...["a", "b", "c"].map((p) => `packages/${p}/package.json`)];
  const versions = manifests.map((file) => JSON.parse(repo.read(file)).version);
  assertEquals([versions, repo.tags()], [["1.3.0", "1.3.0", "1.3.0", "1.0.0"], [
    "v1.2.0",
    "v1.3.0",
  ]]);
  assertEquals(repo.next(), {});
  repo.commit("fix: mend", "packages/c/c.js");
  assertEquals(repo.next(), { all: "1.3.1", c: "1.3.1" });
  repo.commit("feat!: drop", "packages/c/c.js");
  assertEquals(repo.next(), { all: "2.0.0", a: "2.0.0", b: "2.0.0", c: "2.0.0" });
});

Deno.test("flags in a script count as the file's keys do", async () => {
  const release = "lerna version --tag-version-prefix=r --no-private --force-publish && git push";
  using repo = new Repo({
    ...files({ version: "1.2.0" }, { release, big: "lerna version major" }),
    "packages/secret/package.json": npm("secret", "1.0.0", { private: true }),
  });
  repo.tag("r1.2.0");
  repo.commit("fix: mend", "packages/c/c.js");
  assertEquals(await plannedVersions(repo), { all: "1.2.1", a: "1.2.1", b: "1.2.1", c: "1.2.1" });
  assertEquals(await plannedTags(repo), ["r1.2.1"]);
  assertMentions([(await adopt(repo)).reasons.secret], "--no-private");
});

Deno.test("where stable versions only graduate, a release is a pre-release", async () => {
  using repo = new Repo(files({ version: "independent" }, {
    release: "lerna publish --conventional-prerelease --preid beta",
    graduate: "lerna publish --conventional-graduate",
  }));
  repo.tag("@x/a@1.2.0", "@x/b@1.1.0", "@x/c@1.0.0");
  repo.commit("fix: mend", "packages/c/c.js");
  assertEquals(await plannedTags(repo), ["@x/c@1.0.1-beta.0"]);
  assertEquals((await adopt(repo)).component("c").publish, "npm");
});

Deno.test("a message that is little but the version hides no other commit", async () => {
  using repo = new Repo(files({ version: "1.2.0", message: "chore: %s" }));
  repo.tag("v1.2.0");
  repo.commit("chore: v1.2.0", "packages/c/c.js");
  assertEquals(await plannedTags(repo), []);
  repo.commit("chore: tidy", "packages/c/c.js");
  assertEquals(await plannedTags(repo), ["v1.2.1"]);
});

Deno.test("lerna as a task runner is passed over; versions chosen by hand are mentioned", async () => {
  using folder = new Folder(files({ version: "0.0.0" }));
  assertEquals((await adopt(folder)).imported, undefined);
  folder.write(files({ version: "1.2.0", command: { version: { allowBranch: "main" } } }));
  assertMentions((await adopt(folder)).notCarried, "asks a person", "allowBranch");
  folder.write(files({ version: 1 }));
  folder.fails(["init"], "lerna.json: version must be a string");
});

Deno.test("packages that a script has always released together go on so", async () => {
  const movedAfter = async (moved: string[]) => {
    using repo = new Repo(files({ version: "1.2.0" }));
    repo.tag("v1.2.0");
    for (const version of ["1.2.1", "1.2.2", "1.2.3"]) {
      repo.commit("fix: mend", "packages/a/a.js");
      repo.commit(
        `v${version}`,
        { "lerna.json": files({ version })["lerna.json"] },
        ...moved.map((name) => ({ [`packages/${name}/package.json`]: npm(`@x/${name}`, version) })),
      );
      repo.tag(`v${version}`);
    }
    repo.commit("fix: mend", "packages/a/a.js");
    return Object.keys(await plannedVersions(repo)).sort();
  };
  assertEquals(await movedAfter(["a", "b", "c"]), ["a", "all", "b", "c"]);
  assertEquals(await movedAfter(["a", "b"]), ["a", "all"]);
});

Deno.test("independent, with another tool's tags: lerna only runs tasks", async () => {
  using repo = new Repo(files({ version: "independent" }));
  repo.tag("@x/a-v1.2.0", "@x/b-v1.1.0", "@x/c-v1.0.0");
  repo.commit("fix: mend", "packages/c/c.js");
  assertEquals(await plannedTags(repo), ["@x/c-v1.0.1"]);
});

Deno.test("a version that lerna wrote and never tagged is spent", async () => {
  using repo = new Repo(files({ version: "independent" }));
  repo.tag("@x/a@1.2.0", "@x/b@1.1.0", "@x/c@1.0.0");
  repo.tag("@x/c@0.9.0");
  repo.git("checkout", "-qb", "next");
  repo.commit("feat!: drop", "packages/c/c.js");
  repo.tag("@x/c@2.0.0-alpha.0");
  repo.git("checkout", "-q", "-");
  repo.commit("feat: add", "packages/c/c.js");
  repo.commit("chore(release): publish", { "packages/c/package.json": npm("@x/c", "1.1.0") });
  repo.commit("fix: mend what kept it from being published", "packages/c/c.js");
  assertEquals(await plannedTags(repo), ["@x/c@1.1.1"]);
});
