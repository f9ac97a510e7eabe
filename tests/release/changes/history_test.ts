// What is read from the past of the change files.

import { assertEquals, assertRejects } from "@std/assert";
import { ReleaseError } from "../../../release/mod.ts";
import { monorepo, nextOf, planOf, releaseOf } from "../../support/fixtures.ts";
import { change, workspace } from "./support.ts";

const FROM_FILES = 'change_sources = ["files"]';

Deno.test("in a shallow clone, a file from before the cut is pending, and is not new since a ref", async () => {
  using repo = workspace(FROM_FILES, change("old", "b: patch"));
  repo.commit("Tidy up");
  repo.git("tag", "--force", "a-v1.0.0");
  repo.git("tag", "--force", "b-v1.0.0");
  repo.commit("Add tabs", change("new", "a: minor"));
  repo.git("clone", "--quiet", "--depth=2", `file://${repo.path}`, "../shallow");
  repo.cwd = "../shallow";
  assertEquals(await nextOf(repo), { a: "1.1.0", b: "1.0.1" });
  assertEquals(await nextOf(repo, { since: "HEAD~1" }), { a: "1.1.0" });
});

Deno.test("a clone without trees or blobs reads the files that an untagged release used", async () => {
  using repo = workspace();
  repo.commit("Add tabs", change("tabs", "a: minor"));
  await releaseOf(repo, { tag: false });
  repo.git("config", "uploadpack.allowFilter", "true");
  repo.git("clone", "--quiet", "--filter=tree:0", `file://${repo.path}`, "../partial");
  repo.cwd = "../partial";
  const { bumps: [bump] } = await planOf(repo);
  assertEquals(bump!.file_changes!.map(({ summary }) => summary), ["Note tabs"]);
});

Deno.test("a tag that an uncommitted change file outgrows is refused, and the file is named", async () => {
  using repo = workspace();
  repo.commit("Mend tabs", change("tabs", "a: patch"));
  await releaseOf(repo, { tag: false });
  repo.write(change("menus", "a: minor"));
  const tagging = () => releaseOf(repo, { commit: false });
  await assertRejects(tagging, ReleaseError, "would be 1.1.0 because of .changeset/menus.md");
});

Deno.test("upstream-notes lists the change files of earlier releases and of the planned one", async () => {
  using repo = monorepo(
    { core: "1.0.0", app: '1.0.0\ndepends_on = ["core"]\n[plugins.upstream-notes]' },
    FROM_FILES,
  );
  const first = repo.commit("fix: no source here", "core/x", change("one", "core: major"));
  await releaseOf(repo, { components: ["core"] });
  repo.write(change("two", "core: patch"));
  const app = (await planOf(repo)).bumps.find(({ component }) => component === "app")!;
  assertEquals(app.sections, [{
    title: "Upstream: core (v1.0.0 → v2.0.1)",
    lines: [`feat!: Note one (${first.slice(0, 7)})`, "fix: Note two"],
  }]);
});
