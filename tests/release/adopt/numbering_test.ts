// What the tags show of the next version's numbers.

import { assertEquals } from "@std/assert";
import { Repo } from "../../support/repo.ts";
import { npm, plannedTags } from "./support.ts";

Deno.test("a release whose only tag is on another branch is not planned again; a stray is passed over", async () => {
  const planAfter = async (tag: string) => {
    using repo = new Repo({ "package.json": npm("app", "0.0.0-development") });
    repo.tag("v1.0.0");
    repo.commit("fix: one", "a");
    repo.git("checkout", "-qb", "side");
    repo.commit("chore: unblock the release", "b");
    repo.tag(tag);
    repo.git("checkout", "-q", "-");
    repo.commit("fix: two", "a");
    return await plannedTags(repo);
  };
  assertEquals(await planAfter("v1.0.1"), ["v1.0.2"]);
  assertEquals(await planAfter("v9.9.9"), ["v1.0.1"]);
});
