// Kills a release at every step, and checks that the same command then releases exactly once.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { wharfCommand } from "../../support/cli.ts";
import {
  busyRepo,
  RELEASE,
  releaseWithFault,
  remoteRefs,
  stepsOfRelease,
} from "../../support/faults.ts";
import { monorepo, PYPROJECT } from "../../support/fixtures.ts";
import type { Repo } from "../../support/repo.ts";

const posix = { ignore: Deno.build.os === "windows" };

function killed(when: "before" | "after", step: string): Repo {
  const repo = busyRepo();
  assertEquals(releaseWithFault(repo, when, step, "KILL").code, 137);
  return repo;
}

function assertReleasedOnce(repo: Repo, status = "MM notes\n?? untracked"): void {
  const release = repo.git("log", "--grep=^chore(release)", "--format=%H");
  assertEquals(repo.git("tag", "--contains", release), "api-v1.3.0\nchart-v0.4.1");
  assertEquals(repo.git("show", "--name-only", "--no-renames", "--format=", release).split("\n"), [
    ".wharf/state.json",
    "CHANGELOG.md",
    "charts/myapp/CHANGELOG.md",
    "charts/myapp/Chart.yaml",
    "made/new.lock",
    "pyproject.toml",
    "stale.lock",
    "uv.lock",
  ]);
  assertEquals(repo.read("CHANGELOG.md").match(/^## \S+/gm), ["## [1.3.0]"]);
  assertEquals([repo.git("status", "--porcelain"), repo.read("notes")], [
    status,
    "staged, then edited\n",
  ]);
  assertStringIncludes(remoteRefs(repo), `${release}\trefs/tags/chart-v0.4.1^{}`);
  assertEquals(repo.exists(".git/wharf/journal.json"), false);
}

Deno.test(
  "after kill -9 at any step, the same command releases exactly once",
  posix,
  async (test) => {
    const points = [
      ["before", "relock"] as const,
      ...stepsOfRelease().map((step) => ["after", step] as const),
    ];
    for (const [when, step] of points) {
      await test.step(`${when} ${step}`, () => {
        using repo = killed(when, step);
        assertEquals(repo.json(...RELEASE).git.tags, ["api-v1.3.0", "chart-v0.4.1"]);
        assertReleasedOnce(repo);
      });
    }
  },
);

Deno.test("an edit made after the kill is never discarded", posix, () => {
  using repo = killed("before", "git commit");
  const edited = `${repo.read("pyproject.toml")}# mine\n`;
  repo.write({ "pyproject.toml": edited, "later": "new" });
  assertStringIncludes(repo.tryWharf("status").stderr, "was interrupted");
  repo.fails(RELEASE, "uncommitted edits in:\n  pyproject.toml\n");
  assertEquals(repo.read("pyproject.toml"), edited);
  repo.wharf(...RELEASE, "--allow-dirty");
  assertReleasedOnce(repo, "MM notes\n?? later\n?? untracked");
  assertEquals(repo.read("pyproject.toml"), `${PYPROJECT.replace("1.2.0", "1.3.0")}# mine\n`);
});

Deno.test(
  "a commit made on top of the killed release stays, and the tags go below it",
  posix,
  () => {
    using repo = killed("after", "git commit");
    repo.git("commit", "-qm", "docs: my notes");
    assertEquals(repo.git("show", "--name-only", "--format="), "notes");
    repo.wharf(...RELEASE);
    assertReleasedOnce(repo, " M notes\n?? untracked");
    assertEquals(repo.git("log", "-1", "--format=%s"), "docs: my notes");
  },
);

Deno.test("a killed release that the user has reset away is made again", posix, () => {
  using repo = killed("before", "git push");
  repo.git("reset", "-q", "--keep", "HEAD~");
  repo.wharf(...RELEASE);
  assertReleasedOnce(repo, " M notes\n?? untracked");
});

Deno.test("a killed release that the remote then refuses is undone", posix, () => {
  using repo = busyRepo();
  const before = repo.snapshot();
  releaseWithFault(repo, "before", "git push", "KILL");
  repo.script("../remote.git/hooks/pre-receive", "exit 1");
  repo.fails(RELEASE, "declined");
  assertEquals(repo.snapshot(), before);
});

Deno.test("half-written files that the user commits do not count as a release", posix, () => {
  using repo = monorepo({ a: "1.0.0\npost_bump = ['sh hook']" }, 'post_bump_policy = "allow"');
  repo.git("tag", "-d", "a-v1.0.0");
  repo.commit("feat: x", "a/x", { "hook": "mkdir ../once && kill -9 $PPID; true" });
  assertEquals(repo.wharfInNewProcess("bump", "-Ct").code, 137);
  repo.commit("chore: save my work");
  assertEquals(repo.release().git.tags, ["a-v1.1.0"]);
  assertEquals(repo.read("a/CHANGELOG.md").match(/^## \S+/gm), ["## [1.1.0]"]);
});

Deno.test("a second bump cannot start while one runs, in any worktree", posix, () => {
  using repo = monorepo({ a: "1.0.0\npost_bump = ['sh ../second']" }, 'post_bump_policy = "allow"');
  repo.commit("feat: x", "a/x");
  repo.git("worktree", "add", "-q", "--detach", "../linked");
  repo.write({
    "../second": `for place in . ../linked; do (cd $place; ${
      wharfCommand().join(" ")
    } bump -Ct --no-post-bump); done > ../said 2>&1; true`,
  });
  assertEquals(repo.release().git.tags, ["a-v1.1.0"]);
  assertEquals(repo.read("../said").match(/another `wharf bump` is running/g)?.length, 2);
});

Deno.test("a journal of format 1 opens, and a newer or damaged one stops the bump", () => {
  using repo = monorepo({ a: "1.0.0" });
  const head = repo.commit("feat: x", "a/x");
  const commit = repo.commit("chore(release): bump a 1.0.0 -> 1.1.0", { "a/VERSION": "1.1.0\n" });
  const write = (text: string) => repo.write({ ".git/wharf/journal.json": text });
  write("{");
  repo.fails(["bump"], "journal.json is damaged");
  write('{"version": 2}');
  repo.fails(["bump"], "has format version 2");
  // Never edit this record: it stands for the journals that released versions have written.
  write(`{"step":"tags","head":"${head}","branch":"refs/heads/main","bumps":[{"component":"a",
    "current_version":"1.0.0","next_version":"1.1.0","kind":"minor","artifacts":[],"tag":"a-v1.1.0"}],
    "changelogs":[],"sign":{"commit":false,"tags":false},"before":[{"path":"a/VERSION","hash":"00","mode":33188}],
    "written":[{"path":"a/VERSION","hash":"11","writer":"wharf"}],"expected":{"tree":"22","subject":"s"},
    "commit":"${commit}","push":null,"leftovers":{"versions":[],"files":[]},"version":1}`);
  assertEquals(repo.release().git, { commit, tags: ["a-v1.1.0"] });
});

Deno.test("a killed first release that the user rebases is released once", posix, () => {
  using repo = monorepo({ a: "1.0.0" });
  repo.git("tag", "-d", "a-v1.0.0");
  repo.addRemote();
  repo.commit("fix: x", "a/x");
  repo.script(".git/hooks/pre-push", 'rm "$0"; kill -9 $(ps -o ppid= -p $PPID); exit 1');
  assertEquals(repo.wharfInNewProcess(...RELEASE).code, 137);
  repo.shell(`
    git clone -q ../remote.git ../other; cd ../other; touch a/y; git add a
    git -c user.name=O -c user.email=o@o commit -qm "feat: theirs"; git push -q
    cd ../work; git pull -q --rebase`);
  assertEquals(repo.json(...RELEASE).git.tags, ["a-v1.1.0"]);
  assertEquals([repo.tags(), repo.read("a/CHANGELOG.md").match(/^## \S+/gm)], [["a-v1.1.0"], [
    "## [1.1.0]",
  ]]);
});
