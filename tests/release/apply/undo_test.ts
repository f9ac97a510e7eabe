// Undoing a release takes back all that it did, and nothing that somebody else did.

import { assertEquals, assertRejects } from "@std/assert";
import { ReleaseError } from "../../../release/mod.ts";
import { monorepo, releaseOf } from "../../support/fixtures.ts";
import type { Repo } from "../../support/repo.ts";

const posix = { ignore: Deno.build.os === "windows" };
const KILL_WHARF = 'rm "$0"; kill -9 $(ps -o ppid= -p $PPID)';

function pending(): Repo {
  const repo = monorepo({ a: "1.0.0" });
  repo.commit("fix: x", "a/x");
  return repo;
}

const assertUndone = (repo: Repo, words = "nothing was released") =>
  assertRejects(() => releaseOf(repo), ReleaseError, words);

Deno.test("a tag that somebody else made meanwhile is not deleted", posix, async () => {
  using repo = pending();
  const head = repo.head();
  repo.script(".git/hooks/pre-commit", "git tag a-v1.0.1");
  await assertUndone(repo, "a-v1.0.1 already exists");
  assertEquals([repo.head(), repo.git("tag", "--points-at", head)], [head, "a-v1.0.1"]);
});

Deno.test("an uncommitted file gets its mode back", posix, async () => {
  using repo = pending();
  repo.script("mine", "true");
  repo.script(".git/hooks/pre-commit", "chmod -x mine; exit 1");
  const before = repo.snapshot();
  await assertUndone(repo);
  assertEquals(repo.snapshot(), before);
});

Deno.test("edits made during the release are copied, and wharf's own are not", posix, async () => {
  using repo = pending();
  repo.write({ "mine": "before\n" });
  repo.script(".git/hooks/pre-commit", "echo typed | tee mine a/x; exit 1");
  await assertUndone(repo, "are kept in");
  assertEquals(
    repo.shell("cd .git/wharf/undone; grep -r '' . | sort"),
    "./a/x:typed\n./mine:typed\n",
  );
});

Deno.test("a killed release is known by its tree when a hook reworded it", posix, async () => {
  using repo = pending();
  repo.script(".git/hooks/commit-msg", 'echo "chore: reworded" > "$1"');
  repo.script(".git/hooks/post-commit", KILL_WHARF);
  assertEquals(repo.wharfInNewProcess("bump", "-Ct").code, 137);
  const head = repo.head();
  const { resumed, commit, tags } = await releaseOf(repo);
  assertEquals([resumed, commit, tags], [true, head, ["a-v1.0.1"]]);
});

Deno.test("a killed release that cannot be finished keeps the work on top", posix, async () => {
  using repo = pending();
  repo.script(".git/hooks/post-commit", KILL_WHARF);
  assertEquals(repo.wharfInNewProcess("bump", "-Ct").code, 137);
  repo.commit("docs: later", "notes");
  repo.tag("a-v1.0.1");
  const before = repo.snapshot();
  const { code, remedy } = await assertRejects(() => releaseOf(repo), ReleaseError);
  assertEquals([code, remedy?.split(",")[0]], ["release_unfinished", "there is later work"]);
  assertEquals(repo.snapshot(), before);
});
