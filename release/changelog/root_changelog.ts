import { compareText } from "../base/text.ts";
import type { Component } from "../config/types.ts";
import type { Bump } from "../plan/types.ts";
import { insertRelease, linesOf, splitAtHeadings } from "./document.ts";
import { commitSections, type NoteStyle, renderSections } from "./sections.ts";

const NEW_FILE =
  "# Changelog\n\nEvery release of every component in this repository, newest first.\n" +
  "A component's own changelog has the details.\n\n";
const RELEASE_LINE = /^- \*\*(\S+)\*\* \w+ — (\S+) → /;

/** The changelog for all components, with one entry added for this release. */
export function addRootRelease(
  existing: string | undefined,
  { releases, date, style }: { releases: [Component, Bump][]; date: string; style: NoteStyle },
): string {
  const sorted = releases.toSorted(([a], [b]) => compareText(a.name, b.name));
  const entries = sorted.flatMap(([component, { commits, reasons }]) => {
    // A link to a heading would lead nowhere from this file.
    const removals = reasons.flatMap((reason) =>
      reason.kind === "removal"
        ? { ...reason, link: reason.link?.startsWith("#") ? null : reason.link }
        : []
    );
    return commits.map((commit) => ({
      component,
      commit,
      label: component.name,
      reasons: removals,
    }));
  });
  const body = renderSections([
    { title: "Releases", lines: sorted.map(([, bump]) => releaseLine(bump)) },
    ...commitSections(entries, style),
  ]);

  const original = existing?.trim() ? existing : NEW_FILE;
  const [preamble, ...blocks] = splitAtHeadings(original, "## ");
  const current = new Map(releases.map(([{ name }, bump]) => [name, bump.current_version]));
  const kept = blocks.map((block) => withoutUntagged(block, current)).filter(Boolean);
  return insertRelease([preamble!, ...kept], `## ${date}\n\n${body}`, original);
}

function releaseLine(
  { component, kind, current_version, next_version, cascades: [cause] }: Bump,
): string {
  return `**${component}** ${kind} — ${current_version} → ${next_version}` +
    (cause ? `  _(cascade from ${cause.upstream} ${cause.upstream_version})_` : "");
}

/** Drops the lines of releases that started from today's version, and so were never tagged. */
function withoutUntagged(block: string, current: Map<string, string>): string {
  const superseded = new Set(
    linesOf(block).flatMap((line) => {
      const [, name, from] = RELEASE_LINE.exec(line) ?? [];
      return name && current.get(name) === from ? name : [];
    }),
  );
  if (superseded.size === 0) return block;

  const hasContent = (lines: string[]) => lines.slice(1).some((line) => line.trim() !== "");
  const [top, ...sections] = splitAtHeadings(block, "### ").map((part) => {
    let dropping = false;
    return linesOf(part).filter((line) => {
      const name = /^- \*\*(\S+?)\*\*/.exec(line)?.[1]?.replaceAll("\\", "");
      if (!line.startsWith("  ")) dropping = superseded.has(name ?? "");
      return !dropping;
    });
  });
  const remaining = [...top!, ...sections.filter(hasContent).flat()];
  return hasContent(remaining) ? remaining.join("") : "";
}
