import { assertEquals, assertStringIncludes } from "@std/assert";
import { applyRelease, planRelease } from "../../../release/mod.ts";
import { type Files, Folder, Repo } from "../../support/repo.ts";
import { adopt, assertMentions, json, npm, plannedTags, plannedVersions } from "./support.ts";

const CONFIG = "release-please-config.json";
const MANIFEST = ".release-please-manifest.json";

/** Two npm packages: a at 1.2.3 and b at 0.4.0, which needs a. */
function files(config = {}, a = {}): Files {
  return {
    [CONFIG]: json({ packages: { "packages/a": a, "packages/b": {} }, ...config }),
    [MANIFEST]: json({ "packages/a": "1.2.3", "packages/b": "0.4.0" }),
    "package.json": json({ private: true, workspaces: ["packages/*"] }),
    "packages/a/package.json": npm("@x/a", "1.2.3"),
    "packages/b/package.json": npm("@x/b", "0.4.0", { dependencies: { "@x/a": "^1.2.3" } }),
  };
}

function released(all: Files): Repo {
  const repo = new Repo(all);
  repo.tag("a-v1.2.3", "b-v0.4.0");
  return repo;
}

Deno.test("a release writes the manifest, the extra files and the configured changelog", () => {
  using repo = released({
    ...files({ "changelog-sections": [{ type: "docs", section: "Reading" }] }, {
      "changelog-path": "docs/NEWS.md",
      "extra-files": [
        "src/version.js",
        { type: "json", path: "jsr.json", jsonpath: "$.version" },
        { type: "yaml", path: "/deploy/*.yaml", glob: true, jsonpath: "$.image.tag" },
        { type: "xml", path: "a.xml", xpath: "//app/version" },
      ],
    }),
    "packages/a/src/version.js": 'export default "1.2.3"; // x-release-please-version\n',
    "packages/a/jsr.json": npm("@x/a", "1.2.3"),
    "packages/a/a.xml": "<app><version>1.2.3</version></app>\n",
    "deploy/one.yaml": "image:\n  tag: 1.2.3\n",
  });
  repo.commit("docs: explain", "packages/a/guide.md");
  repo.commit("fix: a type that is not listed", "packages/b/b.js");
  assertStringIncludes(repo.wharf("init"), `from release-please's ${CONFIG}`);
  repo.commit("chore: move to wharf");
  repo.release();
  assertEquals(repo.git("tag", "--points-at", "HEAD"), "a-v1.2.4");
  assertEquals(repo.read(MANIFEST), json({ "packages/a": "1.2.4", "packages/b": "0.4.0" }));
  for (const file of ["package.json", "src/version.js", "jsr.json", "a.xml"]) {
    assertStringIncludes(repo.read(`packages/a/${file}`), "1.2.4");
  }
  assertEquals(repo.read("deploy/one.yaml"), "image:\n  tag: 1.2.4\n");
  assertStringIncludes(repo.read("packages/a/docs/NEWS.md"), "### Reading");
});

Deno.test("each release type writes its own files", () => {
  const at = (version: string) => ({
    "gem/lib/my/gem/version.rb": `VERSION = "${version}"\n`,
    "gem/Gemfile.lock": `PATH\n  specs:\n    my-gem (${version})\n    not-my-gem (1.2.3)\n`,
    "py/pyproject.toml": `[project]\nname = "py"\nversion = "${version}"\n`,
    "py/src/py/__init__.py": `__version__ = "${version}"\n`,
    "plain/version.txt": `${version}\n`,
    "mix/mix.exs": `  @version "${version}"\n`,
    "php/composer.json": json({ version }),
  });
  const types = { gem: "ruby", py: "python", plain: "simple", mix: "elixir", php: "php" };
  const byPath = (valueOf) =>
    Object.fromEntries(Object.entries(types).map(([path, type]) => [path, valueOf(path, type)]));
  using repo = new Repo({
    ...at("1.2.3"),
    [MANIFEST]: json(byPath(() => "1.2.3")),
    [CONFIG]: json({
      packages: byPath((path, type) => ({
        "release-type": type,
        "package-name": path === "gem" ? "my-gem" : path,
      })),
    }),
  });
  repo.commit("fix: mend", ...Object.keys(types).map((path) => `${path}/code`));
  repo.wharf("init");
  repo.commit("ci: move to wharf");
  repo.release();
  for (const [file, text] of Object.entries(at("1.2.4"))) assertEquals(repo.read(file), text);
});

Deno.test("the tag options", async () => {
  const cases: [object, string][] = [
    [{}, "a-v{version}"],
    [{ "tag-separator": "/", "component": "core" }, "core/v{version}"],
    [{ "include-v-in-tag": false, "tag-separator": "@" }, "a@{version}"],
    [{ "include-component-in-tag": false }, "v{version}"],
  ];
  for (const [options, format] of cases) {
    using folder = new Folder(files({}, options));
    const { config: { project, components: [first] } } = await adopt(folder);
    const written = first.tag_format ?? project.tag_format;
    assertEquals(written.replace("{component}", first.name), format);
  }
});

Deno.test("the rules before 1.0, and the versioning strategies", async () => {
  using repo = released(files());
  const next = async (config: object) => {
    repo.write(files(config));
    return (await plannedVersions(repo)).b;
  };
  repo.commit("feat: add", "packages/b/b.js");
  assertEquals(await next({}), "0.5.0");
  assertEquals(await next({ "bump-patch-for-minor-pre-major": true }), "0.4.1");
  repo.commit("chore!: a hidden type that breaks", "packages/b/b.js");
  assertEquals(await next({}), "1.0.0");
  assertEquals(await next({ "bump-minor-pre-major": true }), "0.5.0");
  assertEquals(await next({ "versioning": "always-bump-patch" }), "0.4.1");
});

Deno.test("dependents follow only with a workspace plugin, and linked versions move as one", async () => {
  using repo = released(files());
  repo.commit("feat: add", "packages/a/a.js");
  assertEquals(await plannedTags(repo), ["a-v1.3.0"]);
  repo.write(files({ plugins: ["node-workspace"] }));
  assertEquals(await plannedTags(repo), ["a-v1.3.0", "b-v0.4.1"]);
  const linked = { type: "linked-versions", groupName: "all", components: ["a", "b"] };
  repo.write(files({ plugins: [linked] }));
  assertEquals(await plannedTags(repo), ["a-v1.3.0", "b-v1.3.0"]);
});

Deno.test("release-as, and a bare Release-As on an empty commit", async () => {
  using repo = released(files({}, { "release-as": "3.0.0" }));
  repo.commit("fix: mend", "packages/a/a.js");
  assertEquals(await plannedTags(repo), ["a-v3.0.0"]);
  repo.commit("chore: tidy", files());
  repo.commit("chore: release 4.0.0\n\nRelease-As: 4.0.0");
  assertEquals(await plannedTags(repo), ["a-v4.0.0", "b-v4.0.0"]);
});

Deno.test("the manifest is trusted over a stray tag", async () => {
  using repo = new Repo(files());
  repo.tag("b-v1.0.0");
  repo.commit("chore: release main", "packages/b/notes");
  repo.tag("a-v1.2.3", "b-v0.4.0");
  repo.commit("fix: mend", "packages/b/b.js");
  assertEquals(await plannedTags(repo), ["b-v0.4.1"]);
});

Deno.test("a package that the manifest lacks starts at 1.0.0, after the bootstrap commit", () => {
  using repo = new Repo({ "new/package.json": npm("new", "0.0.0") });
  const old = repo.commit("feat: before", "new/a.js");
  repo.commit("feat: after", "new/a.js", {
    [CONFIG]: json({ "bootstrap-sha": old, "packages": { new: {} } }),
    [MANIFEST]: "{}\n",
  });
  repo.wharf("init");
  repo.commit("chore: move to wharf");
  repo.release();
  assertEquals([repo.tags(), JSON.parse(repo.read(MANIFEST))], [["new-v1.0.0"], { new: "1.0.0" }]);
  assertEquals(repo.read("new/CHANGELOG.md").match(/before|after/g), ["after"]);
});

Deno.test("the files are found where a workflow says, or by their names", async () => {
  const { [CONFIG]: config, [MANIFEST]: manifest, ...packages } = files();
  const workflow = (inputs: object) =>
    json({
      jobs: { a: { steps: [{ uses: "googleapis/release-please-action@v4", with: inputs }] } },
    });
  using named = new Folder({
    ...packages,
    "ci/one.json": config,
    "ci/two.json": manifest,
    ".github/workflows/r.yml": workflow({
      "config-file": "ci/one.json",
      "manifest-file": "ci/two.json",
    }),
  });
  assertEquals((await adopt(named)).component("a").bump_files[0].file, "ci/two.json");
  using moved = new Folder({
    ...packages,
    [`.github/${CONFIG}`]: config,
    [`.github/${MANIFEST}`]: manifest,
  });
  assertEquals((await adopt(moved)).imported.file, `.github/${CONFIG}`);
  using plain = new Repo({
    "package.json": npm("solo"),
    ".github/workflows/r.yml": workflow({ "release-type": "node", "token": "${{ secrets.T }}" }),
  });
  plain.tag("v1.0.0");
  plain.commit("fix: mend", "anything");
  assertEquals([await plannedTags(plain), (await adopt(plain)).notCarried], [["v1.0.1"], []]);
});

Deno.test("what is not carried over, and the packages that it does not list, are named", async () => {
  const config = { "plugins": ["sentence-case"], "bootstrap-sha": "f".repeat(40), "novel": 1 };
  using repo = new Repo({
    ...files(config, { "extra-files": ["gone.txt"] }),
    "packages/c/package.json": npm("c"),
  });
  const { notCarried, reasons } = await adopt(repo);
  assertMentions(notCarried, "sentence-case", "gone.txt", "novel", "git knows no such commit");
  assertEquals(reasons, { c: "release-please does not release it" });
});

Deno.test("a config that cannot be read names its key, and --from none goes on without it", () => {
  using folder = new Folder(files({}, { "extra-files": [{ type: "ini", path: "a" }] }));
  folder.fails(["init"], CONFIG, "extra-files", "type must be generic", "--from none");
  folder.write({ [CONFIG]: "{" });
  folder.fails(["init"], CONFIG, "--from none");
  assertEquals(folder.exists("wharf.toml"), false);
  assertEquals(Object.keys(folder.json("init", "--detect", "--from", "none")), ["a", "b"]);
  folder.fails(["init", "--from", "learn"], 'did you mean "lerna"');
  folder.fails(["init", "--from", "knope"], "found no config of knope");
});

Deno.test("a peer's release moves no dependent, unless the plugin is told to", async () => {
  const planWith = async (plugin) => {
    using repo = new Repo({
      "release-please-config.json": json({ plugins: [plugin], packages: { a: {}, b: {} } }),
      ".release-please-manifest.json": json({ a: "1.0.0", b: "1.0.0" }),
      "a/package.json": npm("a"),
      "b/package.json": npm("b", "1.0.0", { peerDependencies: { a: "^1.0.0" } }),
    });
    repo.tag("a-v1.0.0", "b-v1.0.0");
    repo.commit("fix: mend", "a/a.js");
    return await plannedTags(repo);
  };
  assertEquals(await planWith("node-workspace"), ["a-v1.0.1"]);
  assertEquals(
    await planWith({ type: "node-workspace", updatePeerDependencies: true }),
    ["a-v1.0.1", "b-v1.0.1"],
  );
});

Deno.test("of several configs with other names, the one with all packages is the main one", async () => {
  using repo = new Repo({
    "release-please-config.a.json": json({ packages: { a: {} } }),
    "release-please-config.main.json": json({
      versioning: "always-bump-minor",
      packages: { a: {}, b: {} },
    }),
    "release-please-manifest.json": json({ a: "1.0.0", b: "1.0.0" }),
    "a/package.json": npm("a"),
    "b/package.json": npm("b"),
  });
  repo.tag("a-v1.0.0", "b-v1.0.0");
  repo.commit("fix: mend", "a/a.js");
  assertEquals(await plannedTags(repo), ["a-v1.1.0"]);
});

Deno.test("java-yoshi: a release writes versions.txt and what is marked for its modules", async () => {
  const marked = (version, module) =>
    `<version>${version}</version><!-- {x-version-update:${module}:current} -->\n`;
  const written = (released, current) => ({
    "versions.txt": `# A list\ncore:${released}:${current}\nbom:${released}:${current}\n` +
      "beta:0.3.0:0.3.1-SNAPSHOT\n",
    "pom.xml": `<project>\n${marked(current, "core")}<parent>\n${marked("1.2.0", "core-other")}` +
      "</parent>\n</project>\n",
    "README.md": "Needs 1.2.0\n<!-- {x-version-update-start:core:released} -->\n" +
      `core:${released}\nbom:${released}\n<!-- {x-version-update-end} -->\nNot 1.2.0\n`,
  });
  using repo = new Repo({
    ".github/release-please.yml": "releaseType: java-yoshi\nextraFiles: [README.md]\n",
    ...written("1.2.0", "1.2.1-SNAPSHOT"),
  });
  repo.tag("v1.2.0");
  repo.commit("feat: add", "src/A.java");
  const { config, notCarried } = await adopt(repo);
  await applyRelease(await planRelease(config));
  for (const [file, text] of Object.entries(written("1.3.0", "1.3.0"))) {
    assertEquals(repo.read(file), text);
  }
  assertMentions(notCarried, "beta has a version of its own");
});
