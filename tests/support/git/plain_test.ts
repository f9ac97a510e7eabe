// The helpers that start no git must leave what git would have left.

import { assert, assertEquals, assertThrows } from "@std/assert";
import { BRANCH, MERGE_METHODS, Project } from "../../release/ship/support.ts";
import { monorepo } from "../fixtures.ts";
import { applySetup, GIT_SETUPS } from "../git_setups.ts";
import { Repo } from "../repo.ts";

/** On Windows, and wherever else `git init` sets more, the helpers always run git. */
const needsPlain = { ignore: !isNewRepositoryPlain() };
/** Harmless, and unknown to the helpers. */
const ONLY_GIT = "[test]\nonlyGit = true\n";

function isNewRepositoryPlain(): boolean {
  using repo = new Repo();
  return repo.plain() !== undefined;
}

/** All but the times, and so all but the ids of commits. */
function describe(repo: Repo, gitDirectory = ".git"): string[] {
  const git = (...args: string[]) => repo.git("--git-dir", gitDirectory, ...args);
  git("fsck", "--strict");
  return [
    git("for-each-ref", "--format=%(refname) %(objecttype) %(tree) %(upstream)"),
    git("log", "--graph", "--format=%T %an %ae %cn %ce %B", "main"),
    git("ls-files", "--stage"),
  ];
}

Deno.test("commits, tags and a first push are as git makes them", needsPlain, () => {
  const [direct, byGit] = ["", ONLY_GIT].map((settings) => {
    using repo = new Repo();
    repo.configure(settings);
    repo.commit("chore: nothing yet");
    // Git sorts a directory as if its name ended with a slash, and by UTF-8's bytes.
    repo.commit("feat: añadir\n\n# kept  \n\n", "a/b/c", "a.b", "a0", "a-/x", "😀", "ｚ", "a\nb");
    repo.script("run", "true");
    Deno.symlinkSync("a", `${repo.path}/link`);
    Deno.mkdirSync(`${repo.path}/empty`);
    repo.commit("fix: kinds of file", { "a0": null, "bytes": new Uint8Array([0, 255]) });
    repo.tag("b/1", "a");
    repo.git("tag", "--annotate", "--message", "note", "annotated", "HEAD~");
    repo.commit("fix: a file for a directory", { "a": null }, "a");
    const remote = repo.addRemote();

    assertEquals(repo.plain() !== undefined, settings === "");
    assertEquals(repo.git("status", "--porcelain"), "");
    // In the same second and at the same size, so only its content gives it away.
    repo.write({ "a": repo.read("a").toUpperCase() });
    assertEquals(repo.git("status", "--porcelain"), " M a");
    return [describe(repo), describe(repo, remote), repo.tags(), repo.git("rev-parse", "@{1}:")];
  });
  assertEquals(direct, byGit);
});

Deno.test("a forge's pushes, merges and clones are as git makes them", needsPlain, async () => {
  async function scene(settings: string) {
    await using project = await Project.of(monorepo({ a: "1.0.0" }));
    const { repo, forge } = project;
    repo.write({ "../remote.git/config": repo.read("../remote.git/config") + settings });
    for (const method of MERGE_METHODS) {
      const start = project.land(`feat: before the ${method}`, "a/x");
      project.onRemote("branch", BRANCH, start);
      assert(!forge.isAhead(BRANCH, "main"));
      project.edit((clone) => clone.commit("docs: edit", `a/${method}`));
      assert(forge.isAhead(BRANCH, "main"));
      forge.addPullRequest({ branch: BRANCH, base: "main", title: "Edit", body: "" });
      assertEquals(project.merge(method, { deleteBranch: true }), repo.head());
    }
    assertEquals(forge.plain() !== undefined, settings === "");
    using clone = project.clone();
    // The commit that was squashed is still on the remote, and must not come along.
    assertEquals(clone.git("fsck", "--unreachable"), "");
    return [describe(repo), describe(repo, forge.bareRepository), describe(clone)];
  }
  assertEquals(await scene(""), await scene(ONLY_GIT));
});

Deno.test("git itself commits where it would do more than write files", needsPlain, () => {
  using repo = new Repo({ "kept": "one" });
  const tracked = () => repo.git("ls-tree", "--name-only", "HEAD");
  repo.commit("chore: ignore", { ".gitignore": "ignored", "ignored": "" });
  assertEquals(tracked(), ".gitignore\nkept");
  repo.commit("chore: ignore nothing", { ".gitignore": null, "ignored": null });

  repo.git("update-index", "--assume-unchanged", "kept");
  repo.commit("chore: overlook", { "kept": "two" });
  assertEquals(repo.git("show", "HEAD:kept"), "one");
  repo.git("update-index", "--no-assume-unchanged", "kept");

  repo.env = { GIT_AUTHOR_NAME: "Other" };
  repo.commit("chore: as another");
  assertEquals(repo.git("log", "-1", "--format=%an"), "Other");
  repo.env = {};

  repo.script(".git/hooks/pre-commit", "echo refused by the hook; exit 1");
  assertThrows(() => repo.commit("chore: refused"), Error, "refused by the hook");
});

Deno.test("no unusual git set-up is plain", needsPlain, () => {
  const local = Object.entries(GIT_SETUPS).filter(([, it]) => !it.since && !it.remoteConfig);
  for (const [name, setup] of local) {
    using repo = new Repo();
    applySetup(repo, setup);
    assertEquals(repo.plain(), undefined, name);
  }
});
