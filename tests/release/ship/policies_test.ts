// Version policies, from the pull request to the forge's release.

import { assertEquals } from "@std/assert";
import { monorepo } from "../../support/fixtures.ts";
import { assertFails, assertHas, assertLacks, BRANCH, Project, replaceIn } from "./support.ts";

const LINKED = 'linked = [["a", "b", "c"]]';

Deno.test("the members of a linked group share a request, whichever of them change", async () => {
  await using project = await Project.of(monorepo(
    { a: "1.0.0", b: "1.0.0", c: "1.2.0", d: "1.0.0" },
    `${LINKED}\npull_request_per_component = true`,
  ));
  const open = () => project.forge.openPullRequests().map(({ branch }) => branch);
  project.land("fix: mend", "b/x", "d/x");
  await project.pr();
  project.land("feat: add", "c/x");
  await project.pr();
  assertEquals(open(), [`${BRANCH}--a`, `${BRANCH}--d`]);

  project.merge("squash");
  assertEquals(await project.released(), ["b-v1.3.0", "c-v1.3.0"]);
  await project.pr();
  assertEquals(open(), [`${BRANCH}--d`]);
});

Deno.test("under one series of tags, only the members that changed are published", async () => {
  const settings = `1.0.0\npublish = ["sh -c 'echo $WHARF_COMPONENT $WHARF_TAG >>../log'"]`;
  const repo = monorepo(
    { a: settings, b: settings, c: settings },
    `${LINKED}\ntag_format = "v{version}"`,
  );
  repo.git("tag", "--delete", ...repo.tags());
  repo.tag("v1.0.0");
  await using project = await Project.of(repo);
  project.land("feat: add login", "a/x", "b/x");
  await project.mergeRelease();
  await project.publish();

  project.land("fix: mend search", "c/x");
  await project.pr();
  project.land("feat: add filters", "c/x");
  project.merge("squash", { message: "Ship it" });
  await assertFails(() => project.publish(), "version_mismatch", "add filters");
  await project.mergeRelease();
  assertEquals(await project.released(), ["v1.2.0"]);
  assertEquals([await project.released(), await project.actions()], [[], []]);

  assertEquals(repo.read("../log"), "a v1.1.0\nb v1.1.0\nc v1.2.0\n");
  const { notes } = project.forge.releases.at(-1)!;
  assertHas(notes, "mend search", "add filters");
  assertLacks(notes, "add login");
});

for (const source of ["commits", "files"]) {
  Deno.test(`${source}: prerelease_label gives pre-releases until it is removed`, async () => {
    const label = 'prerelease_label = "next"';
    await using project = await Project.of(
      monorepo({ a: "1.0.0" }, `change_sources = ["${source}"]\n${label}`),
    );
    const { repo, forge } = project;
    async function release(): Promise<string[]> {
      await project.pr();
      project.merge("squash", { message: "Ship it" });
      const tags = await project.released();
      assertEquals(await project.actions(), []);
      return tags;
    }
    function change(type: string, bump: string, name: string): void {
      const file = { [`.changeset/${name}.md`]: `---\na: ${bump}\n---\n\n${name}\n` };
      project.land(`${type}: ${name}`, "a/x", source === "files" ? file : {});
    }

    change("feat", "minor", "login");
    assertEquals(await release(), ["a-v1.1.0-next.1"]);
    change("fix", "patch", "logout");
    assertEquals(await release(), ["a-v1.1.0-next.2"]);
    assertEquals([forge.releases.at(-1)!.prerelease, forge.latest], [true, undefined]);

    project.land("chore: leave pre-releases", replaceIn(repo, "wharf.toml", label, ""));
    change("fix", "patch", "search");
    assertEquals(await release(), ["a-v1.1.0"]);
    assertHas(forge.releases.at(-1)!.notes, "login", "logout", "search");
    assertEquals(forge.latest, "a-v1.1.0");
  });
}

Deno.test("a limit or a named version gives a dependent no request before its upstream is out", async () => {
  const follows = '1.0.0\ndepends_on = ["a"]\n';
  await using project = await Project.of(monorepo(
    { a: "1.0.0", b: `${follows}max_bump = "patch"`, c: `${follows}release_as = "2.0.0"` },
    'pull_request_per_component = true\ntrigger_policy = "match-upstream"',
  ));
  project.land("feat: add login", "a/x");
  const { pull_requests } = await project.pr({ dryRun: true });
  assertEquals(pull_requests.map(({ branch }) => branch), [`${BRANCH}--a`]);
});
