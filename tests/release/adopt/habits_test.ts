// The habits that tags and release commits show, whatever tool made them.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { applyRelease, planRelease } from "../../../release/mod.ts";
import { Repo } from "../../support/repo.ts";
import { adopt, assertMentions, crate, json, npm, plannedTags } from "./support.ts";

Deno.test("a build number in the tags goes on, and the notes of the build before stay", async () => {
  const at = (version) => ({ "a/pubspec.yaml": `name: a\nversion: ${version}\n` });
  const notes = "## 0.1.3+1\n\n- Mended.\n\n## 0.1.3\n\n- Made.\n";
  using repo = new Repo(at("0.1.3"));
  repo.tag("a-v0.1.3");
  repo.commit("chore(release): publish", { ...at("0.1.3+1"), "a/CHANGELOG.md": notes });
  repo.tag("a-v0.1.3+1");
  repo.commit("fix: mend again", "a/a.dart");
  const { config } = await adopt(repo);
  await applyRelease(await planRelease(config), { commit: true, tag: true });
  assertStringIncludes(repo.read("a/pubspec.yaml"), "version: 0.1.3+2\n");
  assert(repo.read("a/CHANGELOG.md").startsWith("## 0.1.3+2"));
  assert(repo.read("a/CHANGELOG.md").endsWith(notes));
  assertEquals((await planRelease(config)).bumps, []);

  repo.commit("feat: add", "a/a.dart");
  await applyRelease(await planRelease(config));
  assertStringIncludes(repo.read("a/pubspec.yaml"), "version: 0.2.0\n");
});

Deno.test("where changes raise their own version, that one is released, with no new changelog", async () => {
  const at = (version) => ({ "web/Chart.yaml": `name: web\nversion: ${version}\n` });
  using repo = new Repo(at("1.0.0"));
  for (const version of ["1.0.1", "1.0.2", "1.0.3"]) {
    repo.commit("fix(web): mend", at(version), "web/values.yaml");
    repo.tag(`web-${version}`);
  }
  repo.commit("feat(web): add", at("1.0.4"), "web/values.yaml");
  const { config, component } = await adopt(repo);
  const { bumps, warnings } = await planRelease(config);
  assertEquals([bumps.map(({ tag }) => tag), warnings], [["web-1.0.4"], []]);
  assertEquals(component("web").changelog, null);
});

Deno.test("modules that were always tagged together go on so, and a new one joins them", async () => {
  const module = (name) => ({ [`${name}/go.mod`]: `module example.com/${name}\n` });
  const names = ["a", "b", "c", "d"];
  using repo = new Repo(Object.assign({}, ...names.map(module)));
  for (const version of ["v1.0.0-rc.0", "v1.0.0-rc.1", "v1.0.0-rc.2"]) {
    repo.commit("fix: mend", "a/a.go");
    repo.tag(...names.map((name) => `${name}/${version}`));
  }
  repo.commit("fix: mend", module("e"), "a/a.go");
  assertEquals(await plannedTags(repo), [...names, "e"].map((name) => `${name}/v1.0.0-rc.3`));
});

Deno.test("changesets: one tag for all packages is kept, and a snapshot's tag is passed over", async () => {
  using repo = new Repo({
    "package.json": json({ private: true, workspaces: ["a", "b"] }),
    "a/package.json": npm("a"),
    "b/package.json": npm("b"),
    ".changeset/config.json": json({ fixed: [["a", "b"]] }),
  });
  repo.tag("v1.0.0");
  repo.commit("mend", { ".changeset/x.md": "---\na: patch\n---\n\nMended.\n" });
  repo.tag("v0.0.0-nightly-1234567");
  assertEquals(await plannedTags(repo), ["v1.0.1"]);
});

Deno.test("a crate that release-plz passes over is released if it has tags; one left untagged is out", async () => {
  const at = (app, lib, util) => ({
    "app/Cargo.toml": crate("app", app),
    "lib/Cargo.toml": crate("lib", lib),
    "util/Cargo.toml": crate("util", util),
  });
  using repo = new Repo({
    ...at("2.0.0", "1.0.0", "3.0.0"),
    "Cargo.toml": '[workspace]\nmembers = ["app", "lib", "util"]\n',
    "release-plz.toml": '[[package]]\nname = "app"\nrelease = false\n',
  });
  repo.tag("v2.0.0", "lib-v1.0.0", "util-v3.0.0");
  repo.env.GIT_COMMITTER_DATE = "2090-01-01T00:00:00Z";
  repo.commit("chore: release", at("2.1.0", "1.0.1", "3.0.1"));
  repo.tag("v2.1.0", "lib-v1.0.1");
  repo.commit("fix: mend", "app/a.rs", "util/a.rs");
  assertEquals(await plannedTags(repo), ["util-v3.0.2", "v2.1.1"]);
  assertMentions((await adopt(repo)).notCarried, "app has tags", "cargo-semver-checks");
});

Deno.test("a range that the next feature would leave for good turns the syncing off", async () => {
  const project = (name, rest = "") => `[project]\nname = "${name}"\nversion = "1.1.0"\n${rest}`;
  using repo = new Repo({
    "a/pyproject.toml": project("a"),
    "b/pyproject.toml": project("b", 'dependencies = ["a>=1.1.0,<1.2.0"]\n'),
  });
  const { config, warnings } = await adopt(repo);
  assertEquals(config.project.sync_dependencies, undefined);
  assertMentions(warnings, 'b/pyproject.toml has "a>=1.1.0,<1.2.0"');
});

Deno.test("releases that are tagged on branches of their own count on the trunk", async () => {
  using repo = new Repo({ "go.mod": "module example.com/m\n" });
  repo.tag("v1.0.0");
  for (const version of ["v1.1.0", "v1.2.0"]) {
    repo.commit("feat: add", "a.go");
    repo.git("switch", "--quiet", "--create", `release/${version}`);
    repo.commit("chore: prepare", "b.go");
    repo.tag(version);
    repo.git("switch", "--quiet", "main");
  }
  repo.commit("fix: mend", "a.go");
  const { config } = await adopt(repo);
  const tags = async () => (await planRelease(config)).bumps.map(({ tag }) => tag);
  assertEquals(await tags(), ["v1.2.1"]);

  repo.git("switch", "--quiet", "release/v1.1.0");
  repo.commit("fix: mend the older line", "a.go");
  assertEquals(await tags(), ["v1.1.1"]);
});

Deno.test("a pre-release that a lower stable version came after was given up", async () => {
  using repo = new Repo({ "package.json": npm("a", "0.0.0-automated") });
  repo.tag("v3.0.0-next.1");
  repo.commit("fix: mend", "src/a.js");
  repo.tag("v2.5.0");
  repo.commit("fix: mend", "src/a.js");
  assertEquals(await plannedTags(repo), ["v2.5.1"]);
});

Deno.test("melos: its rules and its version's builds are taken, where it wrote the notes", async () => {
  const melos = "melos:\n  command:\n    version:\n      linkToCommits: true\n      hooks: {}\n";
  using repo = new Repo({
    "pubspec.yaml": `name: top\nworkspace: [a, app]\ndev_dependencies:\n  melos: ^7.1.0\n${melos}`,
    "a/pubspec.yaml": "name: a\nversion: 0.1.0\n",
    "app/pubspec.yaml": "name: app\nversion: 1.0.0\npublish_to: none\n",
  });
  repo.tag("a-v0.1.0");
  assertEquals((await adopt(repo)).imported, undefined);
  repo.commit("refactor: tidy", { "a/CHANGELOG.md": "## 0.1.0\n\n - **FEAT**: make.\n" }, "app/a");
  assertEquals(await plannedTags(repo), ["a-v0.1.0+1"]);
  assertMentions((await adopt(repo)).notCarried, "hooks");
  repo.commit("chore: release", { "a/pubspec.yaml": "name: a\nversion: 0.1.1-dev.2\n" });
  repo.tag("a-v0.1.1-dev.2");
  repo.commit("feat!: drop", "a/a.dart");
  assertEquals(await plannedTags(repo), ["a-v0.1.1-dev.3"]);
});

Deno.test("a tag for the whole repository that doubles a package's is still made", async () => {
  using repo = new Repo({
    "Cargo.toml": '[workspace]\nmembers = ["a", "b"]\n',
    "release-plz.toml": "[workspace]\n",
    "a/Cargo.toml": crate("a", "1.0.0"),
    "b/Cargo.toml": crate("b", "3.0.0"),
  });
  repo.tag("a-v1.0.0", "b-v3.0.0", "v1.0.0");
  repo.env.GIT_COMMITTER_DATE = "2090-01-01T00:00:00Z";
  repo.commit("chore: release", { "a/Cargo.toml": crate("a", "1.1.0") });
  repo.tag("a-v1.1.0", "v1.1.0");
  repo.commit("feat: add", "a/a.rs");
  assertEquals(await plannedTags(repo), ["a-v1.2.0", "v1.2.0"]);
});

Deno.test("tags that name a directory make it a component, with the version that its source has", async () => {
  const at = (version) => ({
    "gems/web/lib/version.rb": `module Web\n  VERSION = '${version}'\nend\n`,
  });
  using repo = new Repo({
    ...at("1.0.0"),
    "gems/web/acme-web.gemspec": "",
    "infra/net/main.tf": "",
  });
  repo.tag("acme-web/v1.0.0", "net-2.0.0", "protoc-3.0.0");
  repo.commit("release: web", at("1.1.0"));
  repo.tag("acme-web/v1.1.0");
  repo.commit("fix: mend", "gems/web/lib/a.rb", "infra/net/a.tf");
  const plan = await planRelease((await adopt(repo)).config);
  assertEquals(plan.bumps.map(({ tag }) => tag).sort(), ["acme-web/v1.1.1", "net-2.0.1"]);
  await applyRelease(plan);
  assertStringIncludes(repo.read("gems/web/lib/version.rb"), "  VERSION = '1.1.1'\n");
});

Deno.test("release-plz: a crate at the top is all that Cargo packs", async () => {
  const manifest = crate("a", "1.0.0", 'exclude = ["/site"]\n');
  using repo = new Repo({
    "Cargo.toml": manifest,
    "src/lib.rs": "",
    "release-plz.toml": "[workspace]\n",
  });
  repo.tag("v1.0.0");
  repo.commit("feat: restyle", "site/a.css");
  repo.commit("docs: explain", "README.md");
  assertEquals(await plannedTags(repo), ["v1.0.1"]);
});

Deno.test("tags that have dropped their v are still the package's, though its file lags", async () => {
  const at = (version) => ({ "gradle.properties": `version=${version}\n`, "build.gradle": "" });
  using repo = new Repo({ ...at("1.0.0"), "badge/package.json": npm("badge", "0.1.0") });
  repo.tag("v1.0.0");
  repo.commit("chore: release", at("1.1.0"));
  repo.tag("v1.1.0");
  repo.env.GIT_COMMITTER_DATE = "2090-01-01T00:00:00Z";
  repo.commit("chore: release", at("1.2.1-SNAPSHOT"));
  repo.tag("1.2.0");
  repo.commit("fix: mend", "src/A.java");
  assertEquals(await plannedTags(repo), ["1.2.1"]);
});

Deno.test("commits that a bot quotes from a dependency's notes do not make a history conventional", async () => {
  using repo = new Repo({ "package.json": npm("app") });
  for (let count = 0; count < 20; count++) {
    repo.git("commit", "-q", "--allow-empty", "-m", `Change ${count}`);
    repo.git("commit", "-q", "--allow-empty", "-m", "chore(deps): update x\n\n- fix: theirs");
  }
  repo.tag("v1.0.0");
  repo.commit("Remove old tooling", "a");
  assertEquals(await plannedTags(repo), ["v1.0.1"]);
});

Deno.test("a Go module's tag that doubles the tool's is still made", async () => {
  using repo = new Repo({
    "cog.toml": 'tag_prefix = "v"',
    "cmd/tool/go.mod": "module example.com/r/cmd/tool\n",
  });
  for (const version of ["v1.0.0", "v1.0.1"]) {
    repo.commit("fix: mend", "cmd/tool/main.go");
    repo.tag(version, `cmd/tool/${version}`);
  }
  repo.commit("feat: add", "action.yml");
  assertEquals(await plannedTags(repo), ["cmd/tool/v1.1.0", "v1.1.0"]);
});

Deno.test("of two spellings of the whole repository's tag, the usual one goes on", async () => {
  using repo = new Repo({ "lerna.json": json({ version: "independent" }) });
  for (const version of ["1.0.0", "1.0.1", "1.0.2"]) {
    repo.commit("chore(release): publish", { "packages/a/package.json": npm("a", version) });
    repo.tag(`a@${version}`, `v${version}`, ...version === "1.0.0" ? [] : [version]);
  }
  repo.commit("fix: mend", "packages/a/a.js");
  assertEquals(await plannedTags(repo), ["a@1.0.3", "v1.0.3"]);
});

Deno.test("a bot's many updates do not hide that people write plain messages", async () => {
  using repo = new Repo({ "package.json": npm("a") });
  repo.shell(`for n in $(seq 20); do git commit -q --allow-empty -m "Change $n"; done
    for n in $(seq 190); do git commit -q --allow-empty -m "build(deps): update $n"; done`);
  assertEquals((await adopt(repo)).project.unknown_commit_policy, "patch");
});

Deno.test("titles on a few merges do not make a history conventional", async () => {
  const merged = async (titled: number, plain: number) => {
    using repo = new Repo({ "package.json": npm("a") });
    repo.git("tag", "v1.0.0");
    repo.shell(`for merge in $(seq ${titled}); do
      git checkout -qB topic
      for step in 1 2 3 4 5 6 7; do git commit -q --allow-empty -m "Step $step"; done
      git checkout -q -
      git merge -q --no-ff topic -m "Merge pull request #1 from o/topic" -m "build(deps): update"
    done
    for change in $(seq ${plain}); do git commit -q --allow-empty -m "Change $change"; done`);
    const { merge_titles, unknown_commit_policy } = (await adopt(repo)).project;
    return [merge_titles, unknown_commit_policy];
  };
  assertEquals(await merged(1, 20), [true, "patch"]);
  assertEquals(await merged(3, 0), [true, undefined]);
});

Deno.test("changesets: a release that was merged as `ci: Version Packages` gets its tag", () => {
  const released = (version) => ({
    "packages/a/package.json": npm("a", version),
    "packages/a/CHANGELOG.md": `# a\n\n## ${version}\n\n- Mended.\n`,
  });
  using repo = new Repo({
    "package.json": json({ private: true, workspaces: ["packages/*"] }),
    ".changeset/config.json": "{}",
  });
  repo.commit("ci: Version Packages (#1)", released("1.0.0"));
  repo.tag("a@1.0.0");
  repo.wharf("init");
  repo.commit("fix: mend", { ".changeset/mend.md": '---\n"a": patch\n---\n\nMended.\n' });
  repo.git("rm", "-q", ".changeset/mend.md");
  repo.commit("ci: Version Packages (#2)", released("1.0.1"));
  repo.wharf("bump", "--tag");
  assertEquals(repo.tags(), ["a@1.0.0", "a@1.0.1"]);
});
