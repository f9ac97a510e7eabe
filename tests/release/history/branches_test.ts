// Moved packages, cherry-picks, maintenance branches and release branches.

import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { loadConfig, ReleaseError, releaseNotes } from "../../../release/mod.ts";
import { monorepo, nextOf, planOf, releaseOf } from "../../support/fixtures.ts";
import type { Repo } from "../../support/repo.ts";

async function subjectsOf(repo: Repo): Promise<string[]> {
  return (await planOf(repo)).bumps.flatMap(({ commits }) => commits.map(({ subject }) => subject));
}

function move(repo: Repo, moves: Record<string, string>): void {
  let config = repo.read("wharf.toml");
  for (const [from, to] of Object.entries(moves)) {
    repo.run("mkdir", "-p", to.replace(/[^/]*$/, "."));
    repo.git("mv", from, to);
    config = config.replaceAll(`"${from}/`, `"${to}/`);
  }
  repo.commit("chore: move", { "wharf.toml": config });
}

/** Each way to bring the branch `release` into main. */
const LANDINGS: Record<string, (repo: Repo) => void> = {
  merge: (repo) => repo.git("merge", "-q", "--no-ff", "--no-edit", "release"),
  rebase: (repo) => repo.git("cherry-pick", "main..release"),
  squash: (repo) => {
    repo.git("merge", "-q", "--squash", "release");
    repo.commit("Ship it (#5)");
  },
};

Deno.test("a moved package keeps its commits, through any number of moves", async () => {
  using repo = monorepo({ a: "1.2.3", b: "1.0.0" });
  repo.commit("feat!: one", "a/gone", "a/x");
  repo.commit("fix: two", { "a/gone": null }, "b/x");
  move(repo, { a: "libs/first", b: "libs/second" });
  repo.commit("fix: three", "libs/first/x");
  move(repo, { "libs/first": "new" });
  repo.commit("feat: not its own", "a/x");
  assertEquals(await nextOf(repo), { a: "2.0.0", b: "1.0.1" });
  assertEquals(await nextOf(repo, { since: "a-v1.2.3" }), { a: "2.0.0", b: "1.0.1" });
  await releaseOf(repo);
  const [notes] = await releaseNotes(loadConfig(repo.path), { tag: "a-v2.0.0" });
  assertEquals(notes!.commits.map(({ subject }) => subject), [
    "one",
    "two",
    "move",
    "three",
    "move",
  ]);
});

Deno.test("a package that is added while another moves gets none of that one's past", async () => {
  // The new package has fewer file names in common with the old one than the moved one, or as many.
  for (const shared of [["VERSION"], ["VERSION", "x"]]) {
    using repo = monorepo({ a: "1.2.3" });
    repo.commit("feat!: a's own", { "a/x": "the code of a\n" });
    repo.git("mv", "a", "renamed");
    const config = repo.read("wharf.toml").replaceAll('"a/', '"renamed/') +
      '\n[components.fresh]\npaths = ["fresh/**"]\nbump_files = [{ file = "fresh/VERSION" }]\n';
    repo.commit("feat: add fresh", {
      ...Object.fromEntries(shared.map((name) => [`fresh/${name}`, "0.1.0\n"])),
      "wharf.toml": config,
    });
    const { bumps } = await planOf(repo);
    const subjects = bumps.map(({ commits }) => commits.map(({ subject }) => subject));
    assertEquals(subjects, [["a's own", "add fresh"], ["add fresh"]]);
    assertEquals(bumps.map(({ next_version }) => next_version), ["2.0.0", "0.2.0"]);
  }
});

Deno.test("files that move into a package bring no commits with them", async () => {
  using repo = monorepo({ a: "1.2.3", b: "1.0.0" });
  repo.commit("feat!: one", "b/x", "scratch/y");
  repo.git("mv", "b/x", "scratch/y", "a");
  repo.commit("fix: move");
  assertEquals(await nextOf(repo), { a: "1.2.4", b: "2.0.0" });
});

Deno.test("a fix that a hotfix branch released is not released again after the merge", async () => {
  for (const flags of [["-x"], []]) {
    for (const isReleasedOnMain of [false, true]) {
      using repo = monorepo({ a: "1.2.3" });
      repo.commit(isReleasedOnMain ? "feat: other" : "docs: other", "a/y");
      const fix = repo.commit("fix: urgent", "a/x");
      if (isReleasedOnMain) await releaseOf(repo);
      repo.git("checkout", "-qb", "hotfix", "a-v1.2.3");
      repo.git("cherry-pick", ...flags, fix);
      assertEquals((await releaseOf(repo)).tags, ["a-v1.2.4"]);
      repo.git("checkout", "-q", "main");
      repo.git("merge", "-q", "--no-edit", "-X", "ours", "hotfix");
      assertEquals(await nextOf(repo), {});
    }
  }
});

Deno.test("a pick counts once beside its original, and again after that was reverted", async () => {
  using repo = monorepo({ a: "1.2.3" });
  repo.commit("docs: other", "README");
  const fix = repo.commit("fix: typo", "a/x");
  repo.git("checkout", "-qb", "side", "a-v1.2.3");
  repo.git("cherry-pick", "-x", fix);
  repo.commit("fix: typo", "a/z");
  repo.git("checkout", "-q", "main");
  repo.git("merge", "-q", "--no-edit", "side");
  assertEquals(await subjectsOf(repo), ["typo", "typo"]);
  repo.git("revert", "--no-edit", fix);
  assertEquals((await planOf(repo)).bumps[0]!.commits.map(({ files }) => files), [["a/z"]]);
  await releaseOf(repo);
  repo.git("cherry-pick", "-x", fix);
  assertEquals(await subjectsOf(repo), ["typo"]);
});

Deno.test("a fix that only a maintenance branch has is released on main when it is merged", async () => {
  using repo = monorepo({ a: "1.2.3" });
  repo.commit("feat: new", "a/y");
  await releaseOf(repo);
  repo.git("checkout", "-qb", "1.2.x", "a-v1.2.3");
  repo.commit("fix: old", "a/x");
  await releaseOf(repo);
  repo.git("checkout", "-q", "main");
  repo.git("merge", "-q", "--no-edit", "-X", "ours", "1.2.x");
  assertEquals([await nextOf(repo), await subjectsOf(repo)], [{ a: "1.3.1" }, ["old"]]);
});

Deno.test("a release that was tagged on a branch is the last one, however the branch lands", async () => {
  for (const [way, land] of Object.entries(LANDINGS)) {
    using repo = monorepo({ a: "1.2.3" });
    repo.commit("feat: before the branch", "a/x");
    repo.git("checkout", "-qb", "release");
    repo.commit("feat: on the branch", "a/y");
    await releaseOf(repo);
    repo.git("checkout", "-q", "main");
    repo.commit("fix: meanwhile", "a/z");
    land(repo);
    repo.commit("fix: after", "a/x");
    const { bumps: [bump], warnings } = await planOf(repo);
    assertEquals([bump!.tag, bump!.previous_tag, warnings], ["a-v1.3.1", "a-v1.3.0", []], way);
    await releaseOf(repo);
    const [notes] = await releaseNotes(loadConfig(repo.path), { tag: "a-v1.3.1" });
    for (const { commits } of [bump!, notes!]) {
      assertEquals(commits.map(({ subject }) => subject), ["meanwhile", "after"], way);
    }
  }
});

Deno.test("so it is when the next release is committed and waits for its tag", async () => {
  for (const [way, land] of Object.entries(LANDINGS)) {
    using repo = monorepo({ a: "1.2.3" });
    repo.git("checkout", "-qb", "release");
    repo.commit("feat: on the branch", "a/y");
    await releaseOf(repo);
    repo.git("checkout", "-q", "main");
    repo.commit("fix: meanwhile", "a/z");
    land(repo);
    await releaseOf(repo, { tag: false });
    const { bumps: [bump] } = await planOf(repo);
    assertEquals([bump!.previous_tag, await subjectsOf(repo)], ["a-v1.3.0", ["meanwhile"]], way);
    assertEquals((await releaseOf(repo, { commit: false })).tags, ["a-v1.3.1"], way);
  }
});

Deno.test("a squash that holds more than the tagged release is a warning", async () => {
  using repo = monorepo({ a: "1.2.3" });
  repo.git("checkout", "-qb", "release");
  repo.commit("feat: on the branch", "a/y");
  await releaseOf(repo);
  repo.commit("fix: after the tag", "a/z");
  repo.git("checkout", "-q", "main");
  LANDINGS.squash!(repo);
  assertMatch((await planOf(repo)).warnings.join(), /also changes a\/z.*a-v1.3.0/);
});

Deno.test("bump --tag refuses a committed release that a late commit has outgrown", async () => {
  for (const land of Object.values(LANDINGS)) {
    using repo = monorepo({ a: "1.2.3" });
    repo.commit("feat: planned", "a/x");
    repo.git("checkout", "-qb", "release");
    await releaseOf(repo, { tag: false });
    repo.git("checkout", "-q", "main");
    const late = repo.commit("feat!: late", "a/y");
    land(repo);
    const before = repo.snapshot();
    const words = `a is 1.3.0 there, and would be 2.0.0 because of feat!: late (${
      late.slice(0, 7)
    })`;
    await assertRejects(() => releaseOf(repo, { commit: false }), ReleaseError, words);
    assertEquals(repo.snapshot(), before);
    assertEquals((await releaseOf(repo)).tags, ["a-v2.0.0"]);
  }
});

Deno.test("so it does with no earlier tag, and for a component outside the release", async () => {
  using repo = monorepo({ a: "1.2.3", b: "1.0.0" });
  repo.git("tag", "--delete", "a-v1.2.3");
  repo.commit("feat: planned", "a/x");
  await releaseOf(repo, { tag: false });
  for (const file of ["b/x", "a/x"]) {
    const late = repo.commit("fix: late", file);
    await assertRejects(() => releaseOf(repo, { commit: false }), ReleaseError, late.slice(0, 7));
  }
});

Deno.test("a committed release is tagged at its own version, whatever flags made it", async () => {
  const force = [{ component: "a", kind: "major" as const }];
  for (
    const [options, tag] of [[{ force }, "a-v2.0.0"], [{ pre: "rc" }, "a-v1.3.0-rc.1"]] as const
  ) {
    using repo = monorepo({ a: "1.2.3" });
    repo.commit("feat: planned", "a/x");
    repo.git("checkout", "-qb", "release");
    await releaseOf(repo, { tag: false, ...options });
    repo.git("checkout", "-q", "main");
    LANDINGS.squash!(repo);
    assertEquals((await releaseOf(repo, { commit: false })).tags, [tag]);
    assertEquals(repo.git("status", "--porcelain"), "");
  }
});

Deno.test("a late commit that leaves the version as it is gets a warning", async () => {
  using repo = monorepo({ a: "1.2.3" });
  repo.commit("feat: planned", "a/x");
  await releaseOf(repo, { tag: false });
  repo.commit("fix: late", "a/x");
  const { tags, warnings } = await releaseOf(repo, { commit: false });
  assertEquals(tags, ["a-v1.3.0"]);
  assertMatch(warnings.join(), /does not list that: fix: late/);
});
