// What `init` takes from the tags and commits, where no other tool's config says it.

import { assertEquals } from "@std/assert";
import { Repo } from "../../support/repo.ts";
import { adopt, crate, json, npm, plannedTags, plannedVersions } from "./support.ts";

/** Each commit and tag is made a day after the one before. */
class DatedRepo extends Repo {
  #day = 0;

  override commit(message: string, ...changes) {
    this.env.GIT_COMMITTER_DATE = `${1_700_000_000 + 86_400 * ++this.#day} +0000`;
    return super.commit(message, ...changes);
  }

  /** Writes versions of the packages in packages/, and tags them as `NAME@VERSION`. */
  publish(versions: Record<string, string>, subject = "chore(release): publish") {
    const entries = Object.entries(versions);
    const files = entries.map(([name, to]) => [`packages/${name}/package.json`, npm(name, to)]);
    this.commit(subject, Object.fromEntries(files));
    this.tag(...entries.map(([name, version]) => `${name}@${version}`));
  }
}

Deno.test("a tag format is taken from the tags, and a new package follows its neighbours", async () => {
  const formats = ["N@V", "@x/N@V", "libs/N/vV", "N-V", "N-vV", "N/V", "N_vV", "release/N/V"];
  using repo = new Repo({
    "libs/core/package.json": npm("@x/core", "1.2.3"),
    "libs/fresh/package.json": npm("@x/fresh", "0.1.0"),
  });
  const start = repo.head();
  repo.commit("fix: mend", "libs/core/a.js", "libs/fresh/a.js");
  for (const format of formats) {
    const tag = (name, version) => format.replace("N", name).replace("V", version);
    repo.git("tag", tag("core", "1.2.3"), start);
    assertEquals(await plannedTags(repo), [tag("core", "1.2.4"), tag("fresh", "0.1.1")]);
    repo.git("tag", "--delete", tag("core", "1.2.3"));
  }
});

Deno.test("where the format changed, the newest holds; tags that move are passed over", async () => {
  using repo = new DatedRepo();
  repo.commit("chore: start", { "package.json": npm("solo", "1.0.0") });
  repo.tag("solo-1.0.0");
  repo.commit("chore(release): 1.1.0", { "package.json": npm("solo", "1.1.0") });
  repo.tag("v1.1.0", "v1", "v1.1", "latest");
  repo.commit("fix: mend", "lib/a.js");
  assertEquals(await plannedTags(repo), ["v1.1.1"]);
});

Deno.test("packages that moved together under one tag go on doing so, whatever another branch has", async () => {
  const at = (version) => ({
    "package.json": json({ private: true, version, workspaces: ["packages/*"] }),
    "packages/a/package.json": npm("a", version),
    "packages/b/package.json": npm("b", version),
  });
  using repo = new DatedRepo();
  for (const version of ["1.0.0", "1.1.0"]) {
    repo.commit(`v${version}`, at(version));
    repo.tag(`v${version}`);
  }
  repo.git("switch", "--quiet", "--create", "next");
  repo.commit("v2.0.0-beta.1", { ...at("2.0.0-beta.1"), "packages/b": null });
  repo.tag("v2.0.0-beta.1");
  repo.git("switch", "--quiet", "main");
  repo.commit("fix: mend", "packages/a/a.js");
  assertEquals(await plannedVersions(repo), { work: "1.1.1", a: "1.1.1", b: "1.1.1" });
  assertEquals(await plannedTags(repo), ["v1.1.1"]);
  const { bump_files } = (await adopt(repo)).component("work");
  assertEquals(bump_files, [{ file: "package.json", key: "version" }]);
});

Deno.test("a repository with tags and no manifest is one component", async () => {
  using repo = new Repo({ "main.c": "" });
  repo.tag("v2.0.0");
  repo.commit("feat: add", "main.c");
  assertEquals(await plannedTags(repo), ["v2.1.0"]);
});

Deno.test("tags that name a day, or that went silent long ago, are nobody's", async () => {
  using repo = new DatedRepo();
  repo.publish({ a: "1.0.0" });
  repo.tag("v7.0.0");
  for (const patch of [1, 2, 3, 4, 5]) repo.publish({ a: `1.0.${patch}` });
  assertEquals((await adopt(repo)).names, ["a"]);
  repo.commit("feat: add", { "packages/b/package.json": npm("b", "0.0.0") });
  repo.tag("release-2026.07.30");
  assertEquals(await plannedTags(repo), ["b@0.1.0"]);
});

Deno.test("a package that sat out five releases is left out, unless its version has moved", async () => {
  using repo = new DatedRepo();
  repo.commit("chore: start", {
    "packages/idle/package.json": npm("idle"),
    "packages/slow/package.json": npm("slow"),
    "packages/inner/package.json": npm("inner", "1.0.0", { private: true }),
  });
  repo.commit("publish by hand", { "packages/slow/package.json": npm("slow", "1.1.0") });
  for (const patch of [1, 2, 3, 4, 5]) repo.publish({ a: `1.0.${patch}` });
  const { names, reasons } = await adopt(repo);
  assertEquals([names, reasons], [["a", "slow"], {
    idle: "it has no tag, and sat out the last 5 releases",
    inner: "it is private, and was never released",
  }]);
  const kept = await adopt(repo, { keep: ["packages/idle/package.json"] });
  assertEquals(kept.names, ["a", "idle", "slow"]);
});

Deno.test("the rules are learnt from past releases, and its release commits count for none", async () => {
  using repo = new DatedRepo();
  repo.publish({ a: "0.1.0" });
  for (const [index, type] of ["feat", "docs", "docs", "feat", "docs"].entries()) {
    repo.commit(`${type}: work`, "packages/a/a.js");
    repo.publish({ a: `0.1.${index + 1}` }, `Ship it as 0.1.${index + 1}`);
  }
  const { project } = await adopt(repo);
  assertEquals(project.zero_feature_policy, "patch");
  repo.commit("Ship it as 0.1.6", "packages/a/notes");
  assertEquals(await plannedTags(repo), []);
  repo.commit("docs: work", "packages/a/a.js");
  assertEquals(await plannedTags(repo), ["a@0.1.6"]);
});

Deno.test("where commits go by their scope, they still do", async () => {
  using repo = new DatedRepo();
  repo.publish({ a: "1.0.0", b: "1.0.0", c: "1.0.0" });
  const everywhere = ["a", "b", "c"].map((name) => `packages/${name}/x.js`);
  for (const patch of [1, 2, 3]) {
    repo.commit("fix(a,b): mend", ...everywhere);
    repo.publish({ a: `1.0.${patch}`, b: `1.0.${patch}` });
  }
  repo.commit("fix(a): mend", ...everywhere);
  assertEquals(await plannedTags(repo), ["a@1.0.4"]);
});

Deno.test("how it merges: titles on merges, lists in squashes, and text before the type", async () => {
  const start = () => {
    const repo = new Repo({ "Cargo.toml": crate("a") });
    repo.tag("v1.0.0");
    return repo;
  };
  using merging = start();
  merging.git("switch", "--quiet", "--create", "topic");
  merging.commit("wip", "src/a.rs");
  merging.git("switch", "--quiet", "main");
  merging.git(
    "merge",
    "--no-ff",
    "--message",
    "Merge pull request #1 from x/y\n\nfeat: a",
    "topic",
  );
  using squashing = start();
  squashing.commit("Login (#1)\n\n* feat: form\n\n* wip", "src/a.rs");
  using decorated = start();
  decorated.commit("✨ feat: form", "src/a.rs");
  for (const repo of [merging, squashing, decorated]) {
    assertEquals(await plannedTags(repo), ["v1.1.0"]);
  }
});

Deno.test("a file whose versions the last release replaced is a bump file", async () => {
  const at = (version) => ({
    "Cargo.toml": crate("a", version),
    "install.sh": `VERSION=${version}\n`,
    "api.yaml": `info:\n  version: ${version}\n`,
    "other.json": json({ version: "1.1.0", needs: version }),
    "docs/history.txt": `Added in 1.0.0. Now ${version}.\n`,
  });
  using repo = new DatedRepo();
  for (const version of ["1.0.0", "1.1.0"]) {
    repo.commit(`v${version}`, at(version));
    repo.tag(`v${version}`);
  }
  const { bump_files } = (await adopt(repo)).component("a");
  assertEquals(bump_files.map(({ file }) => file), ["Cargo.toml", "api.yaml", "install.sh"]);
});

Deno.test("a package that had another's last two versions goes out under its tags", async () => {
  using repo = new DatedRepo();
  repo.publish({ other: "3.0.0" });
  for (const version of ["1.0.0", "1.1.0"]) {
    repo.write({ "packages/plugin/package.json": npm("plugin", version) });
    if (version === "1.1.0") repo.write({ "packages/late/package.json": npm("late", version) });
    repo.publish({ core: version });
  }
  assertEquals((await adopt(repo)).project.fixed, [["core", "plugin"]]);
});

Deno.test("a tag may name a directory by its last words", async () => {
  using repo = new Repo({ "src/Acme.Host/Host.cs": "", "test/Fake.Host/Host.cs": "" });
  repo.tag("Host-1.0.0");
  repo.commit("fix: mend", "src/Acme.Host/Host.cs");
  assertEquals(await plannedTags(repo), ["Host-1.0.1"]);
});

Deno.test("tags with other names than the packages' are told by their versions, however many", async () => {
  const numbers = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const at = (minor) =>
    Object.fromEntries(numbers.map((n) => [`p${n}/package.json`, npm(`p${n}`, `${n}.${minor}.0`)]));
  using repo = new Repo();
  for (const minor of [0, 1]) {
    repo.commit("chore(release): publish", at(minor));
    repo.tag(...numbers.map((n) => `other${n}-${n}.${minor}.0`));
  }
  repo.commit("feat: add", at(2));
  assertEquals(await plannedTags(repo), numbers.map((n) => `other${n}-${n}.2.0`));
});
