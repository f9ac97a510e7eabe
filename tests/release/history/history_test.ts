import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { loadConfig, planRelease, ReleaseError } from "../../../release/mod.ts";
import { apiAndChart, monorepo, nextOf, planOf } from "../../support/fixtures.ts";
import { Folder, Repo } from "../../support/repo.ts";

const ONE = '[components.a]\npaths = ["a/**"]\n';

Deno.test("the current version comes from the tag, then the first bump file, then initial_version", async () => {
  using repo = new Repo({
    "wharf.toml":
      `[project]\ninitial_version = "3.0.0"\n${ONE}bump_files = [{ file = "a/V" }]\n[components.b]\npaths = ["b/**"]`,
    "a/V": "2.0.0\n",
  });
  repo.commit("fix: both", "a/x", "b/x");
  assertEquals(await nextOf(repo), { a: "2.0.1", b: "3.0.1" });
  repo.git("tag", "a-v2.5.0", "HEAD~");
  assertEquals(await nextOf(repo), { a: "2.5.1", b: "3.0.1" });
});

Deno.test("a version that cannot be read is an error, never initial_version", async () => {
  using repo = new Repo({
    "wharf.toml": `${ONE}bump_files = [{ file = "a/p.json", key = "version" }]`,
  });
  await assertRejects(() => planOf(repo), ReleaseError, "a/p.json does not exist");
  for (
    const [text, problem] of [
      ['{"version": "latest"}', 'a/p.json:version holds "latest"'],
      ["{}", "a/p.json: it has no value at the key version"],
      ["{", "cannot read a/p.json as JSON"],
    ]
  ) {
    repo.write({ "a/p.json": text! });
    await assertRejects(() => planOf(repo), ReleaseError, problem);
  }
});

Deno.test("only tags that HEAD reaches count", async () => {
  using repo = monorepo({ a: "1.2.3" });
  repo.commit("feat: new", "a/x");
  repo.tag("a-v1.3.0");
  repo.git("checkout", "-qb", "1.2.x", "a-v1.2.3");
  repo.commit("fix: old", "a/y");
  assertEquals(await nextOf(repo), { a: "1.2.4" });
});

Deno.test("tags of every kind are told apart", async () => {
  using repo = new Repo({
    "wharf.toml": `[components.demo]\npaths = ["demo/**"]\n[components.demo-app]\npaths = ["app/**"]
      [components.late]\npaths = ["late/**"]\ntag_format = "{version}+late"
      [components.bare]\npaths = ["bare/**"]\ntag_format = "{version}"
      [components.go]\npaths = ["go/**"]\ntag_format = "pkg/go/v{version}"`,
  });
  repo.tag(
    "demo-v1.0.0-rc.9",
    "demo-v1.0.0-rc.10",
    "demo-vendor",
    "demo-app-v5.0.0",
    "7.0.0+late",
    "2.9.0",
    "2.10.0",
  );
  repo.git("tag", "-am", "annotated", "pkg/go/v0.3.0");
  repo.git("tag", "-am", "a tag of a tag", "pkg/go/v0.4.0", "pkg/go/v0.3.0");
  repo.git("tag", "demo-v9.0.0", "HEAD^{tree}");
  repo.commit("fix: all", "demo/x", "app/x", "late/x", "bare/x", "go/x");
  assertEquals((await planOf(repo, { pre: "rc" })).bumps.map(({ tag }) => tag), [
    "demo-v1.0.0-rc.11",
    "demo-app-v5.0.1-rc.1",
    "7.0.1-rc.1+late",
    "2.10.1-rc.1",
    "pkg/go/v0.4.1-rc.1",
  ]);
});

Deno.test("an old commit that is merged after the tag counts, and the merge does not", async () => {
  using repo = monorepo({ a: "1.0.0" });
  repo.git("checkout", "-qb", "old");
  repo.env = {
    GIT_AUTHOR_DATE: "2001-01-01T00:00:00Z",
    GIT_COMMITTER_DATE: "2001-01-01T00:00:00Z",
  };
  repo.commit("feat: long ago", "a/old");
  repo.env = {};
  repo.git("checkout", "-q", "main");
  repo.commit("fix: lately", "a/new");
  repo.tag("a-v1.0.1");
  repo.git("merge", "--no-ff", "old", "-m", "feat!: a merge");
  assertEquals(await nextOf(repo), { a: "1.1.0" });
});

Deno.test("the root commit counts, both sides of a move, and paths with any characters", async () => {
  using repo = new Repo();
  const names = [
    "é 日本.txt",
    "-rf",
    "[x]",
    ...(Deno.build.os === "windows" ? [] : ['"q"', "new\nline", "back\\slash"]),
  ];
  repo.commit(
    "feat: root",
    { "wharf.toml": `${ONE}[components.b]\npaths = ["b/**"]` },
    ...names.map((name) => `a/${name}`),
  );
  const [first] = (await planOf(repo)).bumps;
  assertEquals(first!.commits[0]!.files.toSorted(), names.map((name) => `a/${name}`).sort());
  repo.tag("a-v1.0.0", "b-v1.0.0");
  repo.git("mv", "a", "b");
  repo.commit("fix: move");
  assertEquals(await nextOf(repo), { a: "1.0.1", b: "1.0.1" });
});

Deno.test("a message is read by its header and its footers", async () => {
  using repo = monorepo({ a: "1.0.0" });
  for (
    const [message, next] of [
      ["fix: a\r\n\r\nbody\r\n\r\nBREAKING CHANGE: gone\r\n", "2.0.0"],
      ["fix: a\n\nBREAKING-CHANGE: gone", "2.0.0"],
      ["docs: a\n\nBREAKING: gone", "2.0.0"],
      ["FEAT(Scope)!: a", "2.0.0"],
      ["feat: a\nno blank line\n\n\x1e\x1f (unbalanced\n\nfix: b", "1.1.0"],
      ["fix: mentions BREAKING CHANGE: here\n\nnot a BREAKING CHANGE: either", "1.0.1"],
      ["feat add", undefined],
      ["chore(release)!: bump", undefined],
    ]
  ) {
    repo.commit(message!, "a/x");
    assertEquals((await nextOf(repo)).a, next, message);
    repo.git("reset", "-q", "--hard", "HEAD~");
  }
});

Deno.test("the user's git config changes nothing", () => {
  using repo = apiAndChart();
  repo.commit("feat: café", "src/é.py");
  repo.git("mv", "src/é.py", "charts/myapp/é.py");
  repo.commit("fix: move");
  repo.git("notes", "add", "-m", "BREAKING CHANGE: a note");
  const plain = repo.wharf("plan", "-o", "json");
  repo.write({ "../order": "*.py\n" });
  for (
    const setting of [
      "color.ui=always",
      "column.ui=always",
      "log.showSignature=true",
      "i18n.logOutputEncoding=UTF-16",
      "diff.renames=copies",
      "diff.relative=true",
      "core.quotePath=true",
      "log.showRoot=false",
      "log.decorate=full",
      "log.follow=true",
      "format.pretty=oneline",
      "log.abbrevCommit=true",
      "core.abbrev=4",
      "diff.noprefix=true",
      `diff.orderFile=${repo.parent}/order`,
      "log.diffMerges=first-parent",
      "tag.sort=-refname",
      "status.short=true",
      "status.branch=true",
      "status.showUntrackedFiles=no",
      "commit.cleanup=strip",
      "core.commentChar=-",
      "commit.verbose=true",
      "grep.patternType=fixed",
      "core.splitIndex=true",
      "index.version=4",
    ]
  ) repo.git("config", ...setting.split("="));
  repo.cwd = "src";
  assertEquals(repo.wharf("plan", "-o", "json"), plain);
  repo.release();
  assertStringIncludes(repo.read("CHANGELOG.md"), "- café");
  assertStringIncludes(repo.git("cat-file", "commit", "HEAD"), "\n- api: 1.2.0 -> 1.3.0 (minor)");
  assertEquals(repo.git("diff", "--name-only", "HEAD"), "");
});

Deno.test("a worktree and a detached HEAD release", () => {
  using repo = monorepo({ a: "1.0.0" });
  const fix = repo.commit("fix: x", "a/x");
  repo.git("worktree", "add", "-q", "--detach", "../linked");
  repo.cwd = "../linked";
  const { commit } = repo.release().git;
  assertEquals([
    repo.git("rev-parse", "a-v1.0.1^{}"),
    repo.head(),
    repo.git("status", "--porcelain"),
  ], [commit, fix, ""]);
  assertEquals(repo.git("-C", "../linked", "status", "--porcelain"), "");
});

Deno.test("a submodule's new commit counts for the component that owns it", async () => {
  using library = new Repo({ "VERSION": "1.0.0" });
  using repo = new Repo({ "wharf.toml": '[components.lib]\npaths = ["vendor/lib/**"]' });
  repo.git("config", "diff.ignoreSubmodules", "all");
  repo.git(
    "-c",
    "protocol.file.allow=always",
    "submodule",
    "add",
    "-q",
    library.path,
    "vendor/lib",
  );
  repo.commit("feat: add the library");
  assertEquals(await nextOf(repo), { lib: "0.2.0" });
  repo.commit("chore: write into it", {
    "wharf.toml": `${repo.read("wharf.toml")}\nbump_files = [{ file = "vendor/lib/VERSION" }]`,
  });
  repo.fails(
    ["bump", "--commit"],
    "vendor/lib/VERSION cannot be committed: it is in the submodule vendor/lib",
  );
});

Deno.test("a repository with no commit plans nothing, and can be released by force", () => {
  using repo = new Repo();
  repo.write({ "wharf.toml": `${ONE}changelog = "a/CHANGELOG.md"` });
  assertEquals(repo.next(), {});
  repo.fails(["bump", "--force", "a:minor", "--tag"], "no commit yet");
  assertEquals(repo.release("--force", "a:minor").git.tags, ["a-v0.2.0"]);
  assertEquals(repo.git("ls-tree", "-r", "--name-only", "HEAD"), "a/CHANGELOG.md");
});

Deno.test("a config in a subdirectory sees only what is below it", () => {
  using repo = new Repo({
    "sub/wharf.toml":
      '[components.a]\npaths = ["**"]\nbump_files = [{ file = "V" }]\nchangelog = "C.md"',
    "sub/V": "1.0.0",
  });
  repo.commit("feat: outside", "other/x", "subway/x");
  repo.commit("fix: inside", "sub/deep/x");
  repo.cwd = "sub/deep";
  assertEquals(repo.json("plan").bumps.a.reasons.map(({ files }: { files: string[] }) => files), [[
    "deep/x",
  ]]);
  assertEquals(repo.release().changelogs, ["C.md"]);
  assertEquals(repo.git("show", "--name-only", "--format="), "sub/C.md\nsub/V");
});

Deno.test("a shallow clone is refused when it could hide something, and only then", async () => {
  using repo = monorepo({ a: "1.0.0" });
  repo.commit("feat: one", "a/x");
  repo.tag("a-v1.1.0");
  repo.commit("feat: two", "a/x");
  repo.commit("fix: three", "a/x");
  const clone = (depth: number) => {
    repo.git("clone", "-q", `--depth=${depth}`, `file://${repo.path}`, `../depth${depth}`);
    repo.cwd = `../depth${depth}`;
  };
  for (const depth of [1, 2]) {
    clone(depth);
    for (const command of ["plan", "changed", "bump"]) {
      repo.fails([command], "shallow", "git fetch --unshallow");
    }
  }
  repo.git("-C", repo.cwd, "fetch", "-q", "--depth=1", "origin", "tag", "a-v1.0.0");
  await assertRejects(() => planOf(repo), ReleaseError, "shallow");
  await assertRejects(() => planOf(repo, { since: "a-v1.0.0" }), ReleaseError, "shallow");
  for (const depth of [3, 4]) {
    clone(depth);
    assertEquals(await nextOf(repo), { a: "1.2.0" });
  }
});

Deno.test("an unknown ref and a git failure are errors that say so", async () => {
  using repo = monorepo({ a: "1.0.0" });
  const lost = repo.commit("feat: x", "a/x");
  repo.fails(["plan", "--since", "origin/nope"], '"origin/nope"');
  repo.fails(["changed", `--since=--output=${repo.parent}/written`], "--output=");
  assertEquals(repo.exists("../written"), false);
  repo.commit("fix: y", "a/x");
  repo.write({ [`.git/objects/${lost.slice(0, 2)}/${lost.slice(2)}`]: null });
  await assertRejects(() => planOf(repo), ReleaseError, lost);

  using folder = new Folder({ "wharf.toml": ONE });
  await assertRejects(
    () => planRelease(loadConfig(folder.path)),
    ReleaseError,
    "not a git repository",
  );
  folder.env.PATH = folder.path;
  folder.fails(["plan"], "cannot run git");
});

Deno.test("--since replaces every component's tag", async () => {
  using repo = monorepo({ a: "1.0.0", b: "1.0.0" });
  repo.commit("feat: early", "a/x", "b/x");
  repo.commit("fix: late", "a/x");
  assertEquals(await nextOf(repo, { since: "HEAD~1" }), { a: "1.0.1" });
});

Deno.test("the number of git processes does not grow with components, and old diffs are not read", () => {
  const gitCalls = (count: number) => {
    const names = Array.from({ length: count }, (_, index) => `c${index}`);
    using repo = monorepo(Object.fromEntries(names.map((name) => [name, "1.0.0"])));
    const oldTree = repo.git("rev-parse", `${repo.commit("feat: old", "c0/old")}^{tree}`);
    repo.commit("fix: released", "c0/old");
    repo.tag(...names.map((name) => `${name}-v1.1.0`));
    for (const name of names) repo.commit("fix: x", `${name}/x`);
    repo.write({ [`.git/objects/${oldTree.slice(0, 2)}/${oldTree.slice(2)}`]: null });
    repo.env.GIT_TRACE = `${repo.parent}/trace`;
    repo.wharf("changed");
    assertEquals(repo.release().git.tags.length, count);
    return repo.read("../trace").match(/built-in: git/g)!.length;
  };
  assertEquals(gitCalls(12), gitCalls(2));
});

Deno.test("a message with odd white space keeps its footer, or is warned of", async () => {
  using repo = monorepo({ a: "1.0.0", b: "1.0.0" });
  repo.commit("fix: tidy\r\rBREAKING CHANGE: gone\r", "a/x");
  repo.commit("feat:\u00a0add", "b/x");
  const { bumps, warnings } = await planOf(repo);
  assertEquals(bumps.map(({ next_version, reasons }) => [next_version, reasons[0].subject]), [
    ["2.0.0", "tidy"],
  ]);
  assertStringIncludes(warnings.join(), 'a special space after the colon of "feat: add"');
});

Deno.test("a header that colour codes keep from counting is warned of, and refused by check", async () => {
  using repo = monorepo({ a: "1.0.0" });
  const headers = [
    "\x1b[32mfeat\x1b[0m: add",
    "\x1b[1;38;5;2mfeat: add\x1b[m",
    "\x1b[01;31m\x1b[Kfeat\x1b[m\x1b[K: add",
  ];
  for (const header of headers) {
    repo.commit(header, "a/x");
    repo.write({ "../message": header });
    repo.fails(["check", `${repo.parent}/message`]);
  }
  const { bumps, warnings } = await planOf(repo);
  assertEquals(bumps, []);
  const told = warnings.filter((warning) => warning.includes('colour codes in "feat: add"'));
  assertEquals([told.length, warnings.length], [3, 3]);
});
