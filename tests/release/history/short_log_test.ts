// `plan --since` asks git for the range before it knows the repository. That must change no plan.

import { assertEquals, assertRejects } from "@std/assert";
import { ReleaseError } from "../../../release/base/errors.ts";
import { loadConfig } from "../../../release/config/load.ts";
import { readShortLog } from "../../../release/git/log.ts";
import { startOpening } from "../../../release/git/opening.ts";
import { History } from "../../../release/history/history.ts";
import { monorepo } from "../../support/fixtures.ts";
import { importCommits } from "./import_commits.ts";

Deno.test("a range has its oldest commit, whether it is short or not", () => {
  using repo = monorepo({ a: "1.0.0" });
  const fixes = (count) => Array.from({ length: count }, (_, index) => [`fix: ${index}`, "a/x"]);
  importCommits(repo, [["feat: the oldest", "a/y"], ...fixes(497)]);
  for (const count of [499, 500, 501]) {
    repo.commit("fix: one more", "a/x");
    const { next_version, reasons } = repo.json("plan", "--since", `HEAD~${count}`).bumps.a;
    assertEquals([next_version, reasons.length], ["1.1.0", count]);
  }
});

Deno.test("an answer from before HEAD moved is not used", async () => {
  using repo = monorepo({ a: "1.0.0" });
  const start = repo.head();
  repo.commit("fix: early", "a/x");
  const from = `${start}^{commit}`;
  const shortLog = { from, entries: readShortLog(repo.path, from) };
  assertEquals((await shortLog.entries).length, 1);
  repo.commit("feat: late", "a/x");

  const opening = { ...startOpening(repo.path), shortLog };
  const history = await History.open(loadConfig(repo.path), { opening });
  const { byComponent: [commits] } = await history.commitsSince(start);
  assertEquals(commits.map(({ subject }) => subject), ["early", "late"]);
});

Deno.test("in a clone without directories, the early question fetches none of them", async () => {
  using repo = monorepo({ a: "1.0.0" });
  repo.configure("[uploadpack]\nallowFilter = true\n");
  for (const message of ["feat: one", "fix: two", "fix: three"]) repo.commit(message, "a/x");
  repo.git("clone", "-q", "--filter=tree:0", `file://${repo.path}`, "../clone");
  await assertRejects(() => readShortLog(`${repo.parent}/clone`, "HEAD~3"), ReleaseError);
  repo.cwd = "../clone";
  assertEquals(repo.next("--since", "HEAD~3"), { a: "1.1.0" });
});
