// A tag never names another version than its commit's files hold, unless the user was warned.

import { assertEquals, assertRejects } from "@std/assert";
import { ReleaseError } from "../../../release/mod.ts";
import { monorepo, releaseOf } from "../../support/fixtures.ts";
import { Repo } from "../../support/repo.ts";

const posix = { ignore: Deno.build.os === "windows" };
const ALLOW = 'post_bump_policy = "allow"';

Deno.test("a version that a hook or a filter changes is not tagged", posix, async () => {
  for (
    const [hook, script, held] of [
      ["../post-bump", "echo 9.0.0 > a/VERSION", "9.0.0"],
      [".git/hooks/pre-commit", "git checkout HEAD -- a/VERSION", "1.0.0"],
      [
        ".git/hooks/post-commit",
        'rm "$0"; echo 1.0.1-rc.1 > a/VERSION; git commit -qa --amend -m x',
        "1.0.1-rc.1",
      ],
      ["../clean", "cat > /dev/null; echo 1.0.0", "1.0.0"],
    ] as const
  ) {
    using repo = monorepo({ a: "1.0.0\npost_bump = ['sh ../post-bump']" }, ALLOW);
    repo.commit("fix: x", "a/x", { "../post-bump": "", "../clean": "cat" });
    repo.git("config", "filter.pin.clean", "sh ../clean");
    repo.write({ ".git/info/attributes": "VERSION filter=pin" });
    repo.script(hook, script);
    const before = repo.snapshot();
    const { code } = await assertRejects(
      () => releaseOf(repo),
      ReleaseError,
      `a/VERSION has ${held}, for a-v1.0.1`,
    );
    assertEquals([code, repo.snapshot()], ["version_mismatch", before]);
  }
});

Deno.test("each bump file is checked, and one that is only reformatted passes", posix, async () => {
  using repo = new Repo({
    "wharf.toml": `[components.a]\npaths = ["**"]\nbump_files = [{ file = "VERSION" },
      { file = "p.json", key = "version" }, { file = "MINOR", template = "{major}.{minor}" }]`,
    "VERSION": "v1.0.0\n",
    "MINOR": "1.0\n",
    "p.json": '{"version":"1.0.0"}',
  });
  repo.commit("fix: x", "x");
  const rewrite = (version: string) =>
    repo.script(
      ".git/hooks/pre-commit",
      `echo '{ "version": "${version}" }' > p.json; git add p.json`,
    );
  rewrite("1.0.0");
  await assertRejects(() => releaseOf(repo), ReleaseError, "p.json has 1.0.0");
  rewrite("1.0.1+7");
  assertEquals((await releaseOf(repo)).tags, ["a-v1.0.1"]);
});

Deno.test(
  "a release that is killed after such a commit is not tagged by the next run",
  posix,
  () => {
    using repo = monorepo({ a: "1.0.0" });
    repo.commit("fix: x", "a/x");
    repo.script(".git/hooks/pre-commit", "git reset -q -- a/VERSION");
    repo.script(".git/hooks/post-commit", "kill -9 $(ps -o ppid= -p $PPID)");
    const before = repo.snapshot();
    assertEquals(repo.wharfInNewProcess("bump", "-Ct").code, 137);
    repo.fails(["bump", "-Ct"], "a/VERSION has 1.0.0, for a-v1.0.1");
    assertEquals(repo.snapshot(), before);
  },
);

Deno.test("--tag without --commit warns, unless HEAD holds the version already", async () => {
  using repo = monorepo({ a: "1.0.0" });
  repo.commit("fix: x", "a/x");
  assertEquals((await releaseOf(repo, { commit: false, dryRun: true })).warnings, [
    "a-v1.0.1 goes on a commit whose a/VERSION has 1.0.0; " +
    "with --commit, the tagged files would have the new version",
  ]);
  await releaseOf(repo, { tag: false });
  const { tags, warnings } = await releaseOf(repo, { commit: false });
  assertEquals([tags, warnings], [["a-v1.0.1"], []]);
});
