// A partial clone gives the plan of a full one, with no more fetches for a longer history.

import { assert, assertEquals } from "@std/assert";
import { readClone } from "../../../release/git/clone.ts";
import { locateRepository } from "../../../release/git/repository.ts";
import { monorepo, reasonsOf } from "../../support/fixtures.ts";
import type { Repo } from "../../support/repo.ts";

const posix = { ignore: Deno.build.os === "windows" };

/** Plans in a new clone, which must agree with the repository. Returns how often it fetched. */
async function fetchesToPlan(repo: Repo, filter: string): Promise<number> {
  const expected = await reasonsOf(repo);
  assertEquals(Object.keys(expected), ["a", "b"]);
  repo.git("clone", "-q", `--filter=${filter}`, `file://${repo.path}`, "../clone");
  repo.script("../upload-pack", `echo >> '${repo.parent}/fetches'; exec git upload-pack "$@"`);
  repo.git("-C", "../clone", "config", "remote.origin.uploadpack", `${repo.parent}/upload-pack`);
  repo.write({ "../fetches": "" });
  repo.cwd = "../clone";
  assertEquals(await reasonsOf(repo), expected);
  repo.cwd = ".";
  repo.write({ "../clone": null });
  return repo.read("../fetches").length;
}

for (const filter of ["tree:0", "blob:none"]) {
  Deno.test(`a clone with --filter=${filter} fetches in batches`, posix, async () => {
    using repo = monorepo({ a: "1.0.0", b: "1.0.0" });
    repo.git("config", "uploadpack.allowFilter", "true");
    // With no tag, b's last release is found from the past texts of its version file.
    repo.git("tag", "-d", "b-v1.0.0");
    const addHistory = (patches: number[]) => {
      for (const patch of patches) {
        repo.commit(`chore(release): bump b 1.0.${patch - 1} -> 1.0.${patch}`, {
          "b/VERSION": `1.0.${patch}\n`,
        });
        repo.commit(`fix: number ${patch}`, "a/x", "b/x");
      }
    };
    addHistory([1, 2]);
    const forShort = await fetchesToPlan(repo, filter);
    addHistory([3, 4, 5, 6]);
    assert(forShort > 0, "the clone lacked nothing");
    assertEquals(await fetchesToPlan(repo, filter), forShort);
  });
}

Deno.test("a partial or sparse clone is recognised wherever its settings lie", async () => {
  using repo = monorepo({ a: "1.0.0" });
  const read = async () => await readClone(await locateRepository(repo.path));
  assertEquals(await read(), { isSparse: false });

  repo.write({ "../more": '[remote "far"]\npromisor = true\npartialCloneFilter = blob:none\n' });
  repo.git("config", "include.path", `${repo.parent}/more`);
  assertEquals((await read()).promisor, { remote: "far", hasAllTrees: true });

  repo.git("config", "--remove-section", "include");
  repo.git("sparse-checkout", "set", "a");
  assertEquals(await read(), { isSparse: true });
});
