import { assertEquals, assertMatch, assertRejects, assertStringIncludes } from "@std/assert";
import { ReleaseError } from "../../../release/mod.ts";
import {
  masked,
  monorepo,
  nextOf,
  planOf,
  reasonsOf,
  releaseOf,
  releasesIn,
} from "../../support/fixtures.ts";

/** `old()` is deprecated in 1.3.0, which `minors` more minor releases follow. */
async function deprecated({ minors = 0, project = "deprecation_window = 2" } = {}) {
  const repo = monorepo({ a: "1.2.0" }, project);
  const sha = repo.commit("deprecate: `old()`, in favour of `fresh()`", "a/x");
  await releaseOf(repo);
  for (let count = 0; count < minors; count++) {
    await releaseOf(repo, { force: [{ component: "a", kind: "minor" }] });
  }
  return Object.assign(repo, { sha });
}

Deno.test("a deprecation is a minor release, and is listed with the version that may remove it", async () => {
  using repo = await deprecated();
  assertEquals(
    releasesIn(repo, "a/CHANGELOG.md"),
    "## [1.3.0] - DATE\n\n### Deprecated\n\n- `old()`, in favour of `fresh()` (`SHA`)\n",
  );
  const sha = repo.commit("deprecate: `later`", "a/x");
  assertEquals(repo.json("deprecations").deprecations, [
    {
      component: "a",
      symbol: "old()",
      sha: repo.sha,
      deprecated_in: "1.3.0",
      removable_from: "1.5.0",
    },
    { component: "a", symbol: "later", sha, deprecated_in: null, removable_from: null },
  ]);
  assertMatch(repo.wharf("deprecations"), /^a +old\(\) +\w{7} +1\.3\.0 +1\.5\.0$/m);
});

Deno.test("an early removal stops bump and fails validate", async () => {
  using repo = await deprecated();
  repo.commit("remove: `old()`", "a/x");
  const before = repo.snapshot();
  repo.fails(["bump", "--commit", "--tag"], "`old()`", "may be removed from 1.5.0");
  assertEquals(repo.snapshot(), before);
  const { code, stdout } = repo.tryWharf("validate");
  assertEquals(code, 1);
  assertMatch(stdout, /`old\(\)`.*1\.5\.0.*deprecation_window/);
  repo.git("revert", "--no-edit", "HEAD");
  assertEquals((await planOf(repo)).violations, []);
});

Deno.test("a removal in time links the release that deprecated it", async () => {
  using repo = await deprecated({ minors: 1 });
  repo.commit("remove: drop `old()`", "a/x");
  assertEquals(
    (await reasonsOf(repo)).a![1],
    "SHA removes old(), deprecated in 1.3.0 and removable from 1.5.0",
  );
  assertEquals((await releaseOf(repo)).tags, ["a-v1.5.0"]);
  assertStringIncludes(
    masked(repo.read("a/CHANGELOG.md")),
    "### Removed\n\n- drop `old()` (deprecated in [1.3.0](#130---DATE)) (`SHA`)\n",
  );
  assertEquals(repo.json("deprecations"), { deprecations: [] });
  assertStringIncludes(repo.wharf("release-notes", "--tag", "a-v1.5.0"), "(deprecated in [1.3.0]");
});

Deno.test("a Removes footer matches too, and a window of 1 waits one minor", async () => {
  using repo = await deprecated({
    project: 'deprecation_window = 1\nrepository_url = "https://github.com/o/r"',
  });
  repo.commit(`remove: the legacy call\n\nRemoves: ${repo.sha.slice(0, 8)}`, "a/x");
  assertEquals((await releaseOf(repo)).tags, ["a-v1.4.0"]);
  assertStringIncludes(
    repo.read("a/CHANGELOG.md"),
    "[1.3.0](https://github.com/o/r/releases/tag/a-v1.3.0)",
  );
});

Deno.test("an unmatched removal is refused, even of the replacement that a deprecation names", async () => {
  using repo = await deprecated({ minors: 1 });
  repo.commit("remove: `fresh()`", "a/x");
  await assertRejects(
    () => releaseOf(repo),
    ReleaseError,
    '`fresh()` in 1.5.0, but no earlier "deprecate:" commit',
  );
});

Deno.test("! bypasses the wait as a major, and 0.x is exempt", async () => {
  using repo = monorepo({ a: "1.2.0", zero: "0.2.0" }, "deprecation_window = 2");
  repo.commit("remove!: `old`", "a/x");
  repo.commit("remove: `old`", "zero/x");
  assertEquals((await releaseOf(repo)).tags, ["a-v2.0.0", "zero-v0.3.0"]);
});

Deno.test("without the key, deprecate: and remove: ask for nothing", async () => {
  using repo = monorepo({ a: "1.2.0" });
  repo.commit("remove: `old`", "a/x");
  assertEquals(await nextOf(repo), {});
  repo.fails(["deprecations"], "project.deprecation_window");
});

Deno.test("a removal that a major's pre-release allowed does not block the final one", async () => {
  using repo = monorepo({ a: "1.2.0" }, "deprecation_window = 2");
  repo.commit("feat!: big", "a/x");
  repo.commit("remove: `old`", "a/x");
  await releaseOf(repo, { pre: "rc" });
  assertEquals((await releaseOf(repo, { finalize: true })).tags, ["a-v2.0.0"]);
});

Deno.test("a deprecation whose merge was reverted is not pending", () => {
  using repo = monorepo({ a: "1.2.0" }, "deprecation_window = 2");
  repo.git("checkout", "-qb", "topic");
  repo.commit("deprecate: `old`", "a/x");
  repo.shell(
    "git checkout -q main; git merge --no-ff --no-edit topic; git revert --no-edit -m1 HEAD",
  );
  assertEquals(repo.json("deprecations"), { deprecations: [] });
});
