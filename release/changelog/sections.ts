// Sorts a release's notes into titled lists, and writes those as Markdown.

import { fillTemplate } from "../base/template.ts";
import { capitalize, compareText, escapeControls } from "../base/text.ts";
import { type Noted, notesOf } from "../changes/notes.ts";
import { namedRuleFor, ruleFor } from "../config/lookup.ts";
import type { Component, ProjectConfig } from "../config/types.ts";
import { formatHeader } from "../history/commit.ts";
import type { Cascade, NoteSection, Reason } from "../plan/types.ts";
import { BUMP_KINDS, type BumpKind } from "../version/bump_kind.ts";
import { renderEntries } from "./entry_list.ts";
import { asMarkdown, breakingEntryText, type Entry, entryText } from "./entries.ts";
import { gistOfTitle, isDefaultTitle, titleIn } from "./layout/dialects.ts";
import type { Layout } from "./layout/layout.ts";
import { ownLayout } from "./layout/own.ts";
import { escapeMarkdown } from "./markdown.ts";

export const NO_CHANGES = "_No notable changes._";
/** The default of `breaking_section_title`. */
const BREAKING = "Breaking changes";

export interface NoteStyle {
  project: ProjectConfig;
  /** Set under `changelog_links`. */
  repository: string | null;
  /** By default wharf's own. */
  layout?: Layout;
}

/** What one component's notes are made of. A bump is one. */
export interface NoteContent extends Noted {
  cascades?: Cascade[];
  sections?: NoteSection[];
  reasons?: Reason[];
}

/** An entry, with the component whose bump rules it falls under. */
export interface OwnedEntry extends Entry {
  component: Component;
}

/** A component's sections: its changes, then cascades, then what plugins add. */
export function noteSections(
  component: Component,
  content: NoteContent,
  style: NoteStyle,
): NoteSection[] {
  const { sections: fromPlugins = [], reasons = [] } = content;
  const { project, layout = ownLayout(style.repository, project) } = style;
  const removals = reasons.filter(({ kind }) => kind === "removal");
  const entries = notesOf(content)
    .map((note) => ({ component, note, label: note.scope, reasons: removals }));
  const own = [...changeSections(entries, style), ...cascadeSections(content, project, layout)];
  const retitled = own.map(({ title, lines }) => ({ title: titleIn(layout, title), lines }));
  // Whoever chose the titles of the sections chose their order too.
  const isOrderChosen = !project.changelog_sections.some(({ title }) => isDefaultTitle(title));
  const ordered = isOrderChosen ? retitled : inUsualOrder(retitled, layout);
  return mergeSections([...ordered, ...fromPlugins]);
}

export function changeSections(entries: OwnedEntry[], style: NoteStyle): NoteSection[] {
  const { project, repository, layout = ownLayout(repository, project) } = style;
  const entryStyle = { layout, repository };
  const { name: dialect } = layout.dialect;
  const lineOf = (entry: OwnedEntry) => {
    const { explanation } = entry.note;
    const isExplained = project.changelog_links && explanation !== "" && dialect !== "conventional";
    const text = entryText(entry, entryStyle);
    return isExplained
      ? `${text}\n${layout.entry.bullet}${asMarkdown(explanation, entryStyle)}`
      : text;
  };

  if (dialect === "changesets") {
    const shown = entries.filter((entry) => isShown(entry, project));
    return mergeSections(BUMP_KINDS.map((kind) => ({
      title: changesetsTitle(kind),
      lines: shown.filter((entry) => kindOf(entry, project) === kind).map(lineOf),
    })));
  }

  const breaking = entries.filter(({ note }) => note.breaking);
  // Keep a Changelog has no such section, and a plain list has none at all.
  const hasBreakingSection = layout.titles?.some((title) => /^breaking/.test(gistOfTitle(title)));
  const marksInPlace = project.breaking_section_title === BREAKING && !hasBreakingSection &&
    (dialect === "keep-a-changelog" || layout.titles === null);
  const movesBreaking = project.breaking_section_title !== "" && !marksInPlace;
  const repeatsBreaking = movesBreaking && dialect === "conventional";

  const ordinary = entries.filter(({ note }) =>
    !note.breaking || !movesBreaking || repeatsBreaking
  );
  const markOf = ({ note }: Entry) => note.breaking && marksInPlace ? "**Breaking:** " : "";
  const breakingLines = repeatsBreaking
    ? breaking.map((entry) => breakingEntryText(entry, entryStyle))
    : breaking.map(lineOf);
  return mergeSections([
    { title: movesBreaking ? project.breaking_section_title : "", lines: breakingLines },
    ...sortByType(ordinary, project).map(({ title, members }) => ({
      title,
      lines: members.map((entry) => markOf(entry) + lineOf(entry)),
    })),
  ]);
}

/** The configured sections, then one for each other type that bumps, then the other section. */
function sortByType(
  entries: OwnedEntry[],
  project: ProjectConfig,
): { title: string; members: OwnedEntry[] }[] {
  const configured = new Set(project.changelog_sections.flatMap(({ types }) => types));
  const remaining = entries.filter(({ note }) => !configured.has(note.type));
  // Whatever caused a bump is shown somewhere, unless every type does.
  const causesBump = ({ component, note }: OwnedEntry) =>
    note.kind !== undefined || namedRuleFor(project, component, note.type) !== undefined ||
    (note.breaking && project.other_section_title === "");
  const byType = [...Map.groupBy(remaining.filter(causesBump), ({ note }) => note.type)]
    .sort(([a], [b]) => compareText(a, b));
  return [
    ...project.changelog_sections.map(({ title, types }) => ({
      title,
      members: entries.filter(({ note }) => types.includes(note.type)),
    })),
    ...byType.map(([type, members]) => ({ title: capitalize(type), members })),
    {
      title: project.other_section_title,
      members: remaining.filter((entry) => !causesBump(entry)),
    },
  ];
}

function isShown(entry: OwnedEntry, project: ProjectConfig): boolean {
  if (entry.note.breaking && project.breaking_section_title !== "") return true;
  return sortByType([entry], project).some(({ title, members }) => title && members.length > 0);
}

function kindOf({ component, note }: OwnedEntry, project: ProjectConfig): BumpKind {
  if (note.kind !== undefined) return note.kind;
  if (note.breaking) return "major";
  const rule = ruleFor(project, component, note.type);
  return rule === undefined || rule === "none" ? "patch" : rule;
}

function changesetsTitle(kind: BumpKind): string {
  return `${capitalize(kind)} Changes`;
}

function cascadeSections(
  { cascades = [], reasons = [] }: NoteContent,
  project: ProjectConfig,
  layout: Layout,
): NoteSection[] {
  const isListedAsChangesets = (cascade: Cascade) =>
    layout.dialect.name === "changesets" && cascade.section === null && cascade.format === null &&
    project.cascade_section_title !== "" && cascade.package !== undefined;

  const packages = cascades.filter(isListedAsChangesets).map((cascade) =>
    layout.entry.bullet + escapeMarkdown(`${cascade.package}@${cascade.upstream_version}`)
  );
  const updated = packages.length > 0 ? [["Updated dependencies:", ...packages].join("\n")] : [];
  return [
    { title: changesetsTitle("patch"), lines: updated },
    {
      title: project.cascade_section_title,
      lines: reasons.flatMap((reason) =>
        reason.kind === "dependency_update"
          ? `Update the dependencies in ${escapeMarkdown(reason.file)}`
          : []
      ),
    },
    ...cascades.filter((cascade) => !isListedAsChangesets(cascade))
      .map(({ upstream, upstream_version, section, format }) => ({
        title: section ?? project.cascade_section_title,
        lines: [
          fillTemplate(format ?? project.cascade_changelog_format, { upstream, upstream_version }),
        ],
      })),
  ];
}

/** The sections that the file knows trade places among themselves. The others stay where they are. */
function inUsualOrder(sections: NoteSection[], { titles, dialect }: Layout): NoteSection[] {
  if (!titles || dialect.name === "changesets") return sections;
  const isKnown = ({ title, lines }: NoteSection) => lines.length > 0 && titles.includes(title);
  const known = sections.filter(isKnown)
    .sort((a, b) => titles.indexOf(a.title) - titles.indexOf(b.title));
  return sections.map((section) => isKnown(section) ? known.shift()! : section);
}

/** The changes that have a line in some section, each as plain text. */
export function plainEntries(component: Component, noted: Noted, project: ProjectConfig): string[] {
  return notesOf(noted)
    .filter((note) => isShown({ component, note, label: null, reasons: [] }, project))
    .map((note) =>
      formatHeader({ ...note, type: note.type || null, subject: capitalize(note.text) })
    );
}

/** Joins sections of one title, at the first one's place, and drops the empty and the untitled. */
export function mergeSections(sections: NoteSection[]): NoteSection[] {
  const filled = sections.filter(({ title, lines }) => title !== "" && lines.length > 0);
  return [...Map.groupBy(filled, ({ title }) => title)]
    .map(([title, parts]) => ({ title, lines: parts.flatMap(({ lines }) => lines) }));
}

/** Markdown, ending in a line feed. */
export function renderSections(
  sections: NoteSection[],
  layout: Layout = ownLayout(null, {}),
): string {
  if (sections.length === 0) return `${NO_CHANGES}\n`;
  const { gaps, sectionMarks } = layout;
  const list = (lines: string[]) => renderEntries(lines, layout);
  if (layout.titles === null) return escapeControls(list(sections.flatMap(({ lines }) => lines)));
  const titled = sections.map(({ title, lines }) =>
    `${sectionMarks} ${title}\n${gaps.afterTitle}${list(lines)}`
  );
  return escapeControls(titled.join(gaps.betweenSections));
}
