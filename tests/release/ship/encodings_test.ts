// Shipping reads files from commits, and must understand each as it does on disk.

import { assertEquals } from "@std/assert";
import { loadConfig, releaseNotes } from "../../../release/mod.ts";
import { decodeText, encodeText } from "../../../text/encoding.ts";
import { monorepo } from "../../support/fixtures.ts";
import { assertHas, assertLacks, Project } from "./support.ts";

for (const encoding of ["utf-8-bom", "utf-16le"] as const) {
  Deno.test(`${encoding}: change files and edited notes reach the forge's release`, async () => {
    const saved = (text: string) => encodeText(text.replace(/\r?\n/g, "\r\n"), encoding);
    const change = (note: string) => saved(`---\na: minor\n---\n\n${note}\n`);
    await using project = await Project.of(monorepo({ a: "1.0.0" }, 'change_sources = ["files"]'));
    project.land("Add the café", {
      "a/CHANGELOG.md": saved("## 1.0.0\n\n- The start\n"),
      ".changeset/cafe.md": change("Open the café."),
      ".changeset/pre.json": saved('{ "mode": "exit", "tag": "rc" }\n'),
    });
    await project.pr();
    project.edit((clone) => {
      const { text } = decodeText(Deno.readFileSync(`${clone.path}/a/CHANGELOG.md`));
      clone.commit("Reword", { "a/CHANGELOG.md": saved(text.replace("Open the", "Visit our")) });
    });
    project.land("Add tea", { ".changeset/tea.md": change("Serve 茶.") });
    assertEquals(await project.actions(), ["updated"]);
    assertHas(project.forge.pullRequests[0]!.body, "Visit our café.", "Serve 茶.");

    project.merge("squash");
    const stored = decodeText(Deno.readFileSync(`${project.repo.path}/a/CHANGELOG.md`));
    assertEquals(stored.encoding, encoding);
    assertEquals(await project.released(), ["a-v1.1.0"]);
    const { notes } = project.forge.releases.at(-1)!;
    assertHas(notes, "Visit our café.", "Serve 茶.");
    assertLacks(notes, "The start");
    const [past] = await releaseNotes(loadConfig(project.repo.path), { tag: "a-v1.1.0" });
    assertHas(past!.markdown, "Open the café.", "Serve 茶.");
  });
}
