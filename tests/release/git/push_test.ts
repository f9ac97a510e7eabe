import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { connectRemote, pushWithLeases } from "../../../release/git/lease.ts";
import { findPushTarget } from "../../../release/git/push_target.ts";
import { readSettings } from "../../../release/git/settings.ts";
import { destinationsOf } from "../../../release/git/refspecs.ts";
import { ReleaseError } from "../../../release/mod.ts";
import { monorepo, releaseOf } from "../../support/fixtures.ts";
import type { Repo } from "../../support/repo.ts";

const posix = { ignore: Deno.build.os === "windows" };
const MAIN = "refs/heads/main";
const REFUSE_TAGS = 'case "$1" in refs/tags/*) exit 1; esac';

/** Each component has a pending fix. The remote logs the refs of each push that it takes. */
function pending(names = "a", project = ""): Repo {
  const repo = monorepo(Object.fromEntries([...names].map((name) => [name, "1.0.0"])), project);
  repo.addRemote();
  repo.script("../remote.git/hooks/post-receive", "cut -d/ -f3 | xargs >> ../pushes");
  repo.commit("fix: x", ...[...names].map((name) => `${name}/x`));
  return repo;
}

const push = (repo: Repo) => releaseOf(repo, { push: true });
const pushesTo = (repo: Repo) => repo.read("../pushes").trim().split("\n");
const withoutAtomic = (repo: Repo, remote = "../remote.git") =>
  repo.git("-C", remote, "config", "receive.advertiseAtomic", "false");

function assertHasRelease(repo: Repo, remote = "../remote.git", branch = "main"): void {
  const release = repo.git("rev-parse", "a-v1.0.1^{}");
  assertEquals(repo.git("-C", remote, "rev-parse", "a-v1.0.1^{}"), release);
  repo.git("-C", remote, "merge-base", "--is-ancestor", release, branch);
}

async function assertUndone(repo: Repo, words: string): Promise<void> {
  const before = repo.snapshot();
  await assertRejects(() => push(repo), ReleaseError, words);
  assertEquals(repo.snapshot(), before);
}

/** Returns the error's message. */
async function assertKept(repo: Repo): Promise<string> {
  const { code, message } = await assertRejects(() => push(repo), ReleaseError, "only a part");
  assertEquals([code, repo.read("a/VERSION")], ["release_unfinished", "1.0.1\n"]);
  return message;
}

function addSecondUrl(repo: Repo): void {
  repo.git("clone", "-q", "--bare", "../remote.git", "../second.git");
  for (const name of ["remote", "second"]) {
    repo.git("config", "--add", "remote.origin.pushurl", `${repo.parent}/${name}.git`);
  }
}

function pushFromElsewhere(repo: Repo): void {
  repo.shell(`cd ../remote.git; export GIT_{AUTHOR,COMMITTER}_{NAME,EMAIL}=other
    git update-ref ${MAIN} $(git commit-tree -m theirs -p main 'main^{tree}')`);
}

Deno.test("a remote without atomic pushes gets the branch, and then the tags", posix, async () => {
  using repo = pending("ab");
  withoutAtomic(repo);
  assertEquals((await push(repo)).warnings, []);
  assertEquals(pushesTo(repo), ["main", "a-v1.0.1 b-v1.0.1"]);
});

Deno.test("without atomic pushes, a refused branch sends no tag and is undone", posix, async () => {
  using repo = pending();
  withoutAtomic(repo);
  pushFromElsewhere(repo);
  await assertUndone(repo, "rejected");
  assertEquals(repo.git("-C", "../remote.git", "tag"), "a-v1.0.0");
});

Deno.test("refused tags are pushed later, even after others have pushed", posix, async () => {
  using repo = pending();
  withoutAtomic(repo);
  repo.script("../remote.git/hooks/update", REFUSE_TAGS);
  assertStringIncludes(await assertKept(repo), "remote.git lacks a-v1.0.1");
  pushFromElsewhere(repo);
  await assertKept(repo);
  repo.write({ "../remote.git/hooks/update": null });
  const { resumed, pushed } = await push(repo);
  assertEquals([resumed, pushed, pushesTo(repo)], [true, true, ["main", "a-v1.0.1"]]);
  assertHasRelease(repo);
});

Deno.test(
  "a partly pushed release is finished even if the user resets it away",
  posix,
  async () => {
    using repo = pending();
    addSecondUrl(repo);
    repo.script("../second.git/hooks/update", "exit 1");
    await assertKept(repo);
    repo.git("reset", "-q", "--hard", "HEAD~");
    repo.write({ "../second.git/hooks": null });
    assertEquals((await push(repo)).resumed, true);
    assertHasRelease(repo, "../second.git");
  },
);

Deno.test("a bump without --push closes a partly pushed release, and says so", posix, async () => {
  using repo = pending();
  withoutAtomic(repo);
  repo.script("../remote.git/hooks/update", REFUSE_TAGS);
  await assertKept(repo);
  const { pushed, tags, warnings } = await releaseOf(repo);
  assertEquals([pushed, tags], [false, ["a-v1.0.1"]]);
  assertStringIncludes(warnings.join(), "is not repeated without --push");
});

Deno.test("refused tags of a release that made no commit are undone", posix, async () => {
  using repo = pending();
  await releaseOf(repo, { tag: false, push: true });
  withoutAtomic(repo);
  repo.script("../remote.git/hooks/update", REFUSE_TAGS);
  await assertUndone(repo, "nothing was released");
});

Deno.test(
  "of two push URLs, either may refuse, and both get the release in the end",
  posix,
  async () => {
    for (const [refuses, takes] of [["second", "remote"], ["remote", "second"]]) {
      using repo = pending();
      addSecondUrl(repo);
      repo.script(`../${refuses}.git/hooks/update`, "exit 1");
      const message = await assertKept(repo);
      assertStringIncludes(message, `${takes}.git has all of it`);
      assertStringIncludes(message, `${refuses}.git has none of it`);
      repo.write({ [`../${refuses}.git/hooks/update`]: null });
      pushFromElsewhere(repo);
      // Where the first URL lacks the release, the other's commit is now in its way.
      if (refuses === "remote") repo.git("-C", "../remote.git", "update-ref", MAIN, "main~");
      assertEquals((await push(repo)).pushed, true);
      assertHasRelease(repo, "../remote.git");
      assertHasRelease(repo, "../second.git");
    }
  },
);

Deno.test(
  "two push URLs: a tag taken at one, a no from both, and one without atomic",
  posix,
  async () => {
    using repo = pending();
    addSecondUrl(repo);
    repo.git("-C", "../second.git", "tag", "a-v1.0.1", "main");
    await assertUndone(repo, "a-v1.0.1 already exists on the remote");
    repo.git("-C", "../second.git", "tag", "--delete", "a-v1.0.1");
    for (const name of ["remote", "second"]) repo.script(`../${name}.git/hooks/update`, "exit 1");
    await assertUndone(repo, "nothing was released");
    repo.write({ "../remote.git/hooks/update": null, "../second.git/hooks/update": null });
    withoutAtomic(repo, "../second.git");
    await push(repo);
    assertHasRelease(repo, "../second.git");
  },
);

Deno.test("the remote is asked where pushInsteadOf sends the push", posix, async () => {
  using repo = pending();
  repo.git("clone", "-q", "--bare", "../remote.git", "../second.git");
  repo.git("-C", "../second.git", "tag", "a-v1.0.1", "main");
  const [remote, second] = [`${repo.parent}/remote.git`, `${repo.parent}/second.git`];
  repo.git("config", `url.${second}.pushInsteadOf`, remote);
  repo.git("config", `url.${remote}.insteadOf`, second);
  await assertUndone(repo, "already exists on the remote");
});

Deno.test(
  "more than 3 tags go in one push with a warning, or in turn with a setting",
  posix,
  async () => {
    const tags = (names: string) => [...names].map((name) => `${name}-v1.0.1`).join(" ");
    for (
      const [setting, pushes, warningCount] of [
        ["", [`main ${tags("abcd")}`], 1],
        ["tags_per_push = 0", [`main ${tags("abcd")}`], 0],
        ["tags_per_push = 3", [`main ${tags("abc")}`, tags("d")], 0],
      ] as const
    ) {
      using repo = pending("abcd", setting);
      const warnings = (await push(repo)).warnings.filter((text) =>
        text.includes("tags_per_push = 3")
      );
      assertEquals([pushesTo(repo), warnings.length], [[...pushes], warningCount]);
    }
    using repo = pending("abc");
    assertEquals((await push(repo)).warnings, []);
  },
);

Deno.test("a later batch of tags that is refused is kept, and pushed alone", posix, async () => {
  using repo = pending("ab", "tags_per_push = 1");
  repo.script("../remote.git/hooks/update", 'test "$1" != refs/tags/b-v1.0.1');
  await assertKept(repo);
  await assertKept(repo);
  repo.write({ "../remote.git/hooks/update": null });
  await push(repo);
  assertEquals(pushesTo(repo), ["main a-v1.0.1", "b-v1.0.1"]);
});

Deno.test("Ctrl-C between two pushes keeps the release", posix, () => {
  using repo = pending("ab", "tags_per_push = 1");
  repo.script(
    ".git/hooks/pre-push",
    'grep -q b-v || exit 0; rm "$0"; kill -INT $(ps -o ppid= -p $PPID); sleep 1; exit 1',
  );
  const { stderr } = repo.wharfInNewProcess("bump", "-Ct", "--push");
  assertStringIncludes(stderr, "lacks b-v1.0.1\ninterrupted");
  assertEquals(repo.release("--push").git.tags, ["a-v1.0.1", "b-v1.0.1"]);
});

Deno.test("remote.NAME.push decides the branch, and its + forces nothing", posix, async () => {
  using repo = pending();
  const before = repo.git("-C", "../remote.git", "rev-parse", "main");
  repo.git("config", "remote.origin.push", `+${MAIN}:refs/heads/staging`);
  const theirs = repo.git("commit-tree", "-m", "theirs", "HEAD^{tree}");
  repo.git("push", "-q", "origin", `${theirs}:refs/heads/staging`);
  await assertUndone(repo, "rejected");
  repo.git("-C", "../remote.git", "update-ref", "-d", "refs/heads/staging");
  await push(repo);
  assertHasRelease(repo, "../remote.git", "staging");
  assertEquals(repo.git("-C", "../remote.git", "rev-parse", "main"), before);
});

Deno.test("refspecs send the branch where git's own push sends it", posix, () => {
  using repo = pending();
  for (
    const refspecs of [
      ["HEAD"],
      ["@:staging"],
      ["main:qa/staging"],
      ["+refs/heads/*:refs/heads/qa/*"],
      ["refs/heads/m*n:refs/heads/x*y", "refs/heads/*:refs/heads/second/*"],
      ["refs/heads/*:refs/heads/qa/*", "main:staging"],
      ["refs/heads/*", "^refs/heads/ma*"],
      ["refs/tags/*:refs/tags/*"],
      ["HEAD:refs/for/main"],
      [":"],
      ["main", "main:staging"],
    ]
  ) {
    const settings = refspecs.flatMap((refspec) => ["-c", `remote.origin.push=${refspec}`]);
    const { stdout } = repo.run("git", ...settings, "push", "--dry-run", "--porcelain");
    const byGit = [...stdout.matchAll(/\t(?:HEAD|refs\/heads\/main):(\S+)/g)].map(([, to]) => to);
    assertEquals(destinationsOf(MAIN, refspecs).sort(), byGit.sort(), `${refspecs}`);
  }
});

Deno.test(
  "each setting that chooses a remote or a branch is followed, or refused",
  posix,
  async () => {
    using repo = pending();
    repo.git("remote", "add", "fork", "../fork.git");
    const config = repo.read(".git/config");
    const tracksDev = '[branch "main"]\nmerge = refs/heads/dev\n';
    for (
      const [lines, expected] of [
        ["", "origin main"],
        ["[remote]\npushDefault = fork", "fork main"],
        ['[remote]\npushDefault = fork\n[branch "main"]\npushRemote = origin', "origin main"],
        [`${tracksDev}[push]\ndefault = upstream`, "origin dev"],
        [`${tracksDev}[push]\ndefault = current`, "origin main"],
        [`${tracksDev}[remote]\npushDefault = fork`, "fork main"],
        [tracksDev, "origin main"],
        ["[push]\ndefault = nothing", "origin main"],
        ['[remote "origin"]\npush = HEAD:refs/for/main', "sends main to refs/for/main,"],
        ['[remote "origin"]\npush = refs/tags/*:refs/tags/*', "origin main"],
        [`${tracksDev}[push]\ndefault = upstream\n[remote "origin"]\npush = other`, "origin dev"],
        [`${tracksDev}[push]\ndefault = upstream\n[remote "origin"]\nmirror = true`, "origin main"],
        [`${tracksDev}[push]\ndefault = upstream\n[remote]\npushDefault = fork`, "fork main"],
        ['[remote "origin"]\npush = refs/heads/*\npush = ^refs/heads/main', "main to nowhere"],
        ['[remote "origin"]\npush = main:x\npush = main', "origin main"],
        ['[remote "origin"]\npush = main:x\npush = main:y', "refs/heads/x and refs/heads/y"],
      ]
    ) {
      repo.write({ ".git/config": config + lines });
      const outcome = await findPushTarget(repo.path, MAIN, await readSettings(repo.path)).then(
        ({ remote, branch }) => `${remote} ${branch!.replace("refs/heads/", "")}`,
        (error) => error.message,
      );
      assertStringIncludes(outcome, expected!);
    }
  },
);

Deno.test("settings under which a bare `git push` sends more, or nothing", posix, async () => {
  for (
    const [key, value] of [
      ["remote.origin.mirror", "true"],
      ["branch.main.remote", "../remote.git"],
      ["push.recurseSubmodules", "only"],
      ["push.default", "nothing"],
      ["branch.main.merge", "refs/heads/dev"],
      ["remote.origin.push", "refs/tags/*:refs/tags/*"],
    ] as const
  ) {
    using repo = pending();
    repo.git("branch", "private");
    repo.git("config", key, value);
    await push(repo);
    assertEquals(pushesTo(repo), ["main a-v1.0.1"]);
  }
});

Deno.test("a push that the server files somewhere else is not called pushed", posix, async () => {
  using repo = pending();
  repo.git("-C", "../remote.git", "config", "receive.procReceiveRefs", "refs/heads");
  repo.script(
    "../remote.git/hooks/proc-receive",
    `say() { printf '%04x%s' $((\${#1} + 4)) "$1"; }
    hear() { while size=$(dd bs=1 count=4) && [ "$size" != 0000 ]; do dd bs=1 count=$((0x$size - 4)); done; }
    hear > /dev/null 2>&1; say version=1; printf 0000; hear > /dev/null 2>&1
    say 'ok ${MAIN}'; say 'option refname refs/reviews/1'; printf 0000`,
  );
  const error = await assertRejects(
    () => releaseOf(repo, { tag: false, push: true }),
    ReleaseError,
  );
  assertStringIncludes(error.message, `git push did not update ${MAIN}\nnothing was released`);
});

Deno.test(
  "a release of this branch whose tag was never fetched stops the push",
  posix,
  async () => {
    using repo = pending();
    repo.git("push", "-q");
    repo.git("-C", "../remote.git", "tag", "a-v1.5.0", "main");
    await assertUndone(repo, "whose tags were not fetched:\n  a-v1.5.0");
    // On another branch, it is no concern of this one.
    const elsewhere = repo.git("commit-tree", "-m", "next", "-p", "HEAD", "HEAD^{tree}");
    repo.git("push", "-q", "origin", `+${elsewhere}:refs/tags/a-v1.5.0`);
    assertEquals((await push(repo)).tags, ["a-v1.0.1"]);
  },
);

Deno.test("refs that must change together are refused without atomic pushes", posix, async () => {
  using repo = pending();
  withoutAtomic(repo);
  const updates = ["refs/heads/one", "refs/heads/two"]
    .map((ref) => ({ ref, commit: repo.head(), expected: undefined }));
  const connection = await connectRemote(repo.path, "origin", await readSettings(repo.path));
  await assertRejects(() => pushWithLeases(connection, updates), ReleaseError, "no atomic pushes");
  assertEquals(repo.exists("../pushes"), false);
});
