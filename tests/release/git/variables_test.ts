// wharf does the same inside a git hook as outside one.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { wharfCommand } from "../../support/cli.ts";
import { releaseOf } from "../../support/fixtures.ts";
import { Repo } from "../../support/repo.ts";

const posix = { ignore: Deno.build.os === "windows" };

/** The config is in app/, and the top has a VERSION file that is not the component's. */
function withApp(): Repo {
  const repo = new Repo({
    "VERSION": "the top's own\n",
    "app/VERSION": "1.2.3\n",
    "app/wharf.toml": `[project]\npost_bump_policy = "allow"\n[components.a]\npaths = ["**"]
      bump_files = [{ file = "VERSION" }]\npost_bump = ["sh -c 'git rev-parse --show-prefix > seen'"]`,
  });
  repo.tag("a-v1.2.3");
  repo.commit("fix: x", "app/x");
  return repo;
}

function assertReleased(repo: Repo): void {
  const tagged = (path: string) => repo.git("show", `a-v1.2.4:${path}`);
  assertEquals(
    [tagged("VERSION"), tagged("app/VERSION"), tagged("app/seen")],
    ["the top's own", "1.2.4", "app/"],
  );
}

Deno.test("a release from a hook in a linked worktree is as it is outside", posix, () => {
  using repo = withApp();
  repo.git("worktree", "add", "-q", "../linked");
  repo.script(
    ".git/hooks/post-commit",
    `mkdir '${repo.parent}/once' 2> /dev/null || exit 0; cd app; wharf bump --commit --tag`,
  );
  repo.shell(`cd ../linked
    git commit -q --allow-empty -m 'docs: x' --author 'Other <o@example.com>' --date 2001-01-01T00:00`);
  assertReleased(repo);
  const [author, date] = repo.git("log", "-1", "--format=%an%n%as", "linked").split("\n");
  assertEquals([author, date!.startsWith("2001")], ["Test", false]);
  assertEquals(repo.git("-C", "../linked", "status", "--porcelain"), "");
});

Deno.test("variables that name another repository, index or namespace are ignored", posix, () => {
  using repo = withApp();
  using other = new Repo({ "file": "" });
  const remote = repo.addRemote();
  const before = other.snapshot();
  repo.script(".git/hooks/pre-push", `echo "$GIT_NAMESPACE$GIT_OBJECT_DIRECTORY" > ../hook-saw`);
  repo.write({ "../grafts": `${repo.head()}\n`, "../config": "[remote]\npushDefault = nowhere" });
  repo.cwd = "app";
  repo.env = {
    GIT_DIR: `${other.path}/.git`,
    GIT_WORK_TREE: other.path,
    GIT_COMMON_DIR: `${other.path}/.git`,
    GIT_INDEX_FILE: `${other.path}/.git/index`,
    GIT_OBJECT_DIRECTORY: `${other.path}/.git/objects`,
    GIT_QUARANTINE_PATH: `${other.path}/.git/objects`,
    GIT_NAMESPACE: "other",
    GIT_GRAFT_FILE: `${repo.parent}/grafts`,
    GIT_CONFIG: `${repo.parent}/config`,
    GIT_LITERAL_PATHSPECS: "1",
    // These are the user's own settings, and must arrive.
    GIT_CONFIG_COUNT: "1",
    GIT_CONFIG_KEY_0: "user.email",
    GIT_CONFIG_VALUE_0: "ci@example.com",
    GIT_AUTHOR_NAME: "Release Bot",
  };
  repo.release("--push");
  repo.env = {};
  assertReleased(repo);
  assertEquals(repo.git("log", "-1", "--format=%an %ae"), "Release Bot ci@example.com");
  assertEquals(repo.git("-C", remote, "rev-parse", "main"), repo.head());
  assertEquals([other.snapshot(), repo.read("../hook-saw")], [before, "\n"]);
});

Deno.test("a working tree with no .git is still found through the variables", posix, () => {
  using repo = withApp();
  Deno.renameSync(`${repo.path}/.git`, `${repo.parent}/separate.git`);
  repo.cwd = "app";
  repo.env = { GIT_DIR: "../../separate.git", GIT_WORK_TREE: ".." };
  repo.release();
  repo.env = { GIT_DIR: "../separate.git" };
  assertReleased(repo);
});

Deno.test(
  "without permission to read the environment, a misleading variable is refused",
  posix,
  () => {
    using repo = withApp();
    const narrow = wharfCommand(["--allow-read", "--allow-write", "--allow-run"]);
    repo.cwd = "app";
    Deno.copyFileSync(`${repo.path}/.git/index`, `${repo.parent}/index`);
    const before = repo.snapshot();
    for (const [name, path] of [["GIT_DIR", "work/.git"], ["GIT_INDEX_FILE", "index"]] as const) {
      repo.env = { [name]: `${repo.parent}/${path}` };
      const { code, stderr } = repo.run(...narrow, "bump", "--commit", "--force", "a:patch");
      assertEquals([code, repo.snapshot()], [1, before]);
      assertStringIncludes(stderr, name);
      assertStringIncludes(stderr, "--allow-env");
    }
    repo.env = { GIT_LITERAL_PATHSPECS: "1" };
    assertEquals(repo.run(...narrow, "bump", "--commit", "--tag").stderr, "");
    assertReleased(repo);
  },
);

Deno.test("hookEnv reaches post_bump commands and the commit's hooks", posix, async () => {
  using repo = withApp();
  const config = repo.read("app/wharf.toml").replace("git rev-parse --show-prefix", "echo $WORD");
  repo.commit("chore: echo", { "app/wharf.toml": config });
  repo.script(".git/hooks/pre-commit", "echo $WORD > ../hook-saw");
  repo.cwd = "app";
  await releaseOf(repo, { hookEnv: { WORD: "given" } });
  assertEquals([repo.read("app/seen"), repo.read("../hook-saw")], ["given\n", "given\n"]);
});
