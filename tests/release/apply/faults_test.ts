// Fails a release at every step, and checks that all is as it was.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import {
  busyRepo,
  RELEASE,
  releaseWithFault,
  remoteRefs,
  stepsOfRelease,
} from "../../support/faults.ts";
import type { Repo, Result } from "../../support/repo.ts";

const posix = { ignore: Deno.build.os === "windows" };

const stateOf = (repo: Repo) => [repo.snapshot(), remoteRefs(repo)];

function undone(
  repo: Repo,
  release: () => Result,
  code: number,
  words: string,
  before = stateOf(repo),
): void {
  const result = release();
  assertEquals(result.code, code, result.stderr);
  assertStringIncludes(result.stderr, words);
  assertEquals(stateOf(repo), before);
  assertEquals(repo.exists(".git/wharf/journal.json"), false);
}

Deno.test("a failure before or after any step leaves everything as it was", posix, async (test) => {
  const steps = stepsOfRelease();
  for (
    const expected of ["relock", "git update-index", "git commit", "git update-ref", "git push"]
  ) {
    assert(steps.includes(expected), `${steps}`);
  }
  // One repository for all, since each failure has to leave it unchanged.
  using repo = busyRepo();
  const before = stateOf(repo);
  for (const step of steps) {
    for (const when of step === "git push" ? ["before"] as const : ["before", "after"] as const) {
      await test.step(`${when} ${step}`, () =>
        undone(
          repo,
          () => releaseWithFault(repo, when, step, "fail"),
          1,
          "the injected fault",
          before,
        ));
    }
  }
  assertEquals(repo.json(...RELEASE).git.tags, ["api-v1.3.0", "chart-v0.4.1"]);
});

Deno.test("Ctrl-C during a hook, the commit or the push undoes the release", posix, () => {
  using repo = busyRepo();
  for (
    const [when, step] of [["after", "relock"], ["after", "git commit"], [
      "before",
      "git push",
    ]] as const
  ) {
    undone(repo, () => releaseWithFault(repo, when, step, "INT"), 130, "interrupted");
  }
  undone(repo, () => releaseWithFault(repo, "after", "git update-ref", "TERM"), 130, "interrupted");
});

Deno.test(
  "real refusals, by git hooks, a signature, the remote and the disk, are undone and shown",
  posix,
  () => {
    using repo = busyRepo();
    const release = (...more: string[]) => () => repo.tryWharf(...RELEASE, ...more);
    for (
      const hook of [
        ".git/hooks/pre-commit",
        ".git/hooks/commit-msg",
        ".git/hooks/pre-push",
        "../remote.git/hooks/pre-receive",
      ]
    ) {
      repo.script(
        hook,
        `echo "no, says ${hook}" >&2; echo scribble >> '${repo.path}/notes'; rm -r '${repo.path}/src'; exit 1`,
      );
      undone(repo, release(), 1, `no, says ${hook}`);
      repo.write({ [hook]: null });
    }
    repo.script("../remote.git/hooks/update", 'test "$1" != refs/tags/chart-v0.4.1');
    undone(repo, release(), 1, "hook declined");
    repo.write({ "../remote.git/hooks": null });

    repo.git("config", "gpg.program", "false");
    undone(repo, release("--sign"), 1, "gpg failed to sign");
    repo.git("config", "tag.gpgSign", "true");
    undone(repo, release(), 1, "git tag failed");
    repo.git("config", "tag.gpgSign", "false");

    repo.write({ ".wharf": "a file, where the state file's directory should be" });
    undone(repo, release(), 1, ".wharf/state.json");
    repo.write({ ".wharf": null });

    repo.git(
      "-C",
      "../remote.git",
      "update-ref",
      "refs/heads/main",
      repo.git(
        "-C",
        "../remote.git",
        "-c",
        "user.name=O",
        "-c",
        "user.email=o@o",
        "commit-tree",
        "-m",
        "theirs",
        "-p",
        "main",
        "main^{tree}",
      ),
    );
    undone(repo, release(), 1, "rejected");
  },
);

Deno.test("a push that reports failure after it has landed is not undone", posix, () => {
  using repo = busyRepo();
  const { code, stderr } = releaseWithFault(repo, "after", "git push", "fail");
  assertEquals([code, stderr], [
    0,
    "warning: git push reported a failure, but the remote has the whole release\n",
  ]);
  assertStringIncludes(remoteRefs(repo), `${repo.head()}\trefs/tags/api-v1.3.0^{}`);
});

Deno.test("a remote that cannot be asked keeps the release until it can", posix, () => {
  using repo = busyRepo();
  repo.script(".git/hooks/pre-push", "mv ../remote.git ../away.git; exit 1");
  repo.fails(RELEASE, "does not say whether the release arrived", "run the same command again");
  const release = repo.head();
  repo.fails(RELEASE, "does not say whether the release arrived");
  repo.shell("rm .git/hooks/pre-push; mv ../away.git ../remote.git");
  assertEquals(repo.json(...RELEASE).git.commit, release);
  assertStringIncludes(remoteRefs(repo), `${release}\trefs/tags/api-v1.3.0^{}`);
});
