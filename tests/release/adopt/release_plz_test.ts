import { assertEquals, assertStringIncludes } from "@std/assert";
import { type Files, Folder, Repo } from "../../support/repo.ts";
import { adopt, assertMentions, crate, json, npm, plannedTags } from "./support.ts";

/** cli needs core. */
function files(config: string): Files {
  return {
    "release-plz.toml": config,
    "Cargo.toml": '[workspace]\nmembers = ["crates/*"]\n',
    "crates/core/Cargo.toml": crate("core", "0.4.0"),
    "crates/cli/Cargo.toml": crate(
      "cli",
      "1.0.0",
      '[dependencies]\ncore = { path = "../core", version = "0.4.0" }\n',
    ),
    "crates/tool/Cargo.toml": crate("tool", "0.1.0", "publish = false\n"),
  };
}

function released(config = ""): Repo {
  const repo = new Repo(files(config));
  repo.tag("core-v0.4.0", "cli-v1.0.0");
  return repo;
}

Deno.test("any commit is a patch, and so is a feature before 1.0; dependents follow", async () => {
  using repo = released();
  repo.commit("tidy", "crates/cli/src/main.rs");
  assertEquals(await plannedTags(repo), ["cli-v1.0.1"]);
  repo.commit("feat: add", "crates/core/src/lib.rs");
  assertEquals(await plannedTags(repo), ["cli-v1.0.1", "core-v0.4.1"]);
  repo.write(files("[workspace]\nfeatures_always_increment_minor = true"));
  assertEquals(await plannedTags(repo), ["cli-v1.0.1", "core-v0.5.0"]);
});

Deno.test("release_commits and the custom increments choose the types", async () => {
  using repo = released(
    '[workspace]\nrelease_commits = "^(feat|big)"\ncustom_major_increment_regex = "^big$"',
  );
  repo.commit("fix: mend", "crates/cli/src/main.rs");
  assertEquals(await plannedTags(repo), []);
  repo.commit("big: rework", "crates/cli/src/main.rs");
  assertEquals(await plannedTags(repo), ["cli-v2.0.0"]);
});

Deno.test("a package's own keys: tag, changelog, group, and release = false", async () => {
  using folder = new Folder(files(`
[[package]]
name = "cli"
git_tag_name = "v{{ version }}"
changelog_path = "./CHANGELOG.md"
changelog_include = ["core"]
version_group = "main"
[[package]]
name = "core"
changelog_update = false
version_group = "main"`));
  const { component, config: { project }, reasons } = await adopt(folder);
  const { tag_format = project.tag_format, changelog, paths } = component("cli");
  assertEquals([tag_format ?? project.tag_format, changelog], ["v{version}", "CHANGELOG.md"]);
  assertEquals(paths, ["crates/cli/**", "crates/core/**"]);
  assertEquals([component("core").changelog, project.fixed], [null, [["cli", "core"]]]);
  assertEquals(reasons, { tool: "its manifest sets publish = false" });
  folder.write(files('[[package]]\nname = "cli"\nrelease = false'));
  assertEquals((await adopt(folder)).names, ["core"]);
});

Deno.test("a workflow alone shows the tool, and one crate is tagged with no name", async () => {
  using repo = new Repo({
    "Cargo.toml": crate("solo"),
    ".github/workflows/r.yml": json({
      jobs: { a: { steps: [{ uses: "release-plz/action@v0.5" }] } },
    }),
  });
  repo.commit("docs: explain", "src/lib.rs");
  assertEquals(await plannedTags(repo), ["v1.0.0"], "a new crate goes out as it is");
  repo.tag("v1.0.0");
  repo.commit("docs: explain more", "src/lib.rs");
  assertEquals(await plannedTags(repo), ["v1.0.1"]);
  assertMentions((await adopt(repo)).notCarried, "semver_check");
});

Deno.test("every commit is in the notes, under the default titles or those of commit_parsers", () => {
  using repo = released();
  repo.commit("chore: release", { "crates/cli/CHANGELOG.md": "# Changelog\n" });
  for (const message of ["feat: add", "docs: explain", "tidy up"]) {
    repo.commit(message, "crates/cli/src/main.rs");
  }
  const notes = () => {
    repo.wharf("init", "--force");
    return repo.wharf("release-notes", "cli").match(/^### .*|add|explain|tidy up/gm);
  };
  assertEquals(notes(), ["### Added", "add", "### Other", "explain", "tidy up"]);
  repo.write(files(`[changelog]
commit_parsers = [
  { message = "^feat", group = "<!-- 1 -->New" },
  { message = "^doc", group = "<!-- 0 -->Reading" },
  { message = ".*", group = "Rest" },
]`));
  assertEquals(notes(), ["### Reading", "explain", "### New", "add", "### Rest", "tidy up"]);
});

Deno.test("an inherited dependency's update releases a crate, and a locked one's a program", async () => {
  const workspace = (serde: string) =>
    `[workspace]\nmembers = ["*"]\ndependencies = { serde = "${serde}", unused = "${serde}" }`;
  const locked = (name, version, rest) =>
    `[[package]]\nname = "${name}"\nversion = "${version}"\n${rest}\n`;
  const lock = (deep: string, other = "1.0.0") =>
    ["lib", "app"].map((name) => locked(name, "1.0.0", 'dependencies = ["clap"]')).join("") +
    locked("clap", "4.0.0", 'source = "r"\ndependencies = ["deep"]') +
    locked("deep", deep, 'source = "r"') + locked("other", other, 'source = "r"');
  using repo = new Repo({
    "release-plz.toml": "",
    "Cargo.toml": workspace("1.0"),
    "Cargo.lock": lock("1.0.0"),
    "lib/Cargo.toml": crate("lib", "1.0.0", "[dependencies]\nserde.workspace = true"),
    "app/Cargo.toml": crate("app"),
    "app/src/main.rs": "",
  });
  repo.tag("lib-v1.0.0", "app-v1.0.0");
  repo.commit("chore: update what neither needs", { "Cargo.lock": lock("1.0.0", "2.0.0") });
  assertEquals(await plannedTags(repo), []);
  repo.commit("feat!: update", { "Cargo.lock": lock("1.1.0") });
  assertEquals(await plannedTags(repo), ["app-v1.0.1"]);
  repo.commit("chore: update", { "Cargo.toml": workspace("1.1") });
  repo.wharf("init");
  assertStringIncludes(repo.wharf("plan"), "Cargo.toml updates its dependencies: serde\n");
  repo.commit("ci: move to wharf");
  repo.release();
  assertEquals(repo.git("tag", "--points-at", "HEAD"), "app-v1.0.1\nlib-v1.0.1");
  assertStringIncludes(repo.read("app/CHANGELOG.md"), "Update the dependencies in Cargo.lock");
  assertEquals(repo.next(), {});
});

Deno.test("a pattern that is none is an error that names its key", () => {
  using folder = new Folder(files('[workspace]\nrelease_commits = "("'));
  folder.fails(["init"], "release-plz.toml: workspace.release_commits must be a regular");
});

Deno.test("a README outside the crate is a part of it", async () => {
  using repo = new Repo({
    "release-plz.toml": "",
    "README.md": "",
    "Cargo.toml":
      '[workspace]\nmembers = ["a", "b", "c"]\n[workspace.package]\nreadme = "README.md"\n',
    "a/Cargo.toml": crate("a", "1.0.0", 'readme = "../README.md"\n'),
    "b/Cargo.toml": crate("b", "1.0.0", "readme.workspace = true\n"),
    "c/Cargo.toml": crate("c"),
  });
  repo.tag("a-v1.0.0", "b-v1.0.0", "c-v1.0.0");
  repo.commit("docs: reword", "README.md");
  assertEquals(await plannedTags(repo), ["a-v1.0.1", "b-v1.0.1"]);
});

Deno.test("beside release-please, its crates keep their rules, and the other packages theirs", async () => {
  using repo = new Repo({
    "release-please-config.json": json({ packages: { web: {} } }),
    ".release-please-manifest.json": json({ web: "0.1.0" }),
    "web/package.json": npm("web", "0.1.0"),
    "release-plz.toml": "",
    "Cargo.toml": '[workspace]\nmembers = ["a", "b"]\n',
    "a/Cargo.toml": crate("a", "0.1.0"),
    "b/Cargo.toml": crate("b", "0.1.0", '[dependencies]\na = { path = "../a", version = "0.1.0" }'),
  });
  repo.tag("web-v0.1.0");
  repo.env.GIT_COMMITTER_DATE = "2090-01-01T00:00:00Z";
  repo.commit("chore: release", "a/CHANGELOG.md");
  repo.tag("a-v0.1.0", "b-v0.1.0");
  repo.commit("chore: tidy", "a/a.rs", "web/a.js");
  assertEquals(await plannedTags(repo), ["a-v0.1.1", "b-v0.1.1"]);
  repo.commit("feat: add", "a/a.rs", "web/a.js");
  assertEquals(await plannedTags(repo), ["a-v0.1.1", "b-v0.1.1", "web-v0.2.0"]);
});
