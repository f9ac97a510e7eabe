// One change, as the text of a list item in a changelog's layout.

import { capitalize } from "../base/text.ts";
import type { Note } from "../changes/change.ts";
import { shortSha } from "../history/commit.ts";
import type { Reason } from "../plan/types.ts";
import type { CommitReference, Layout } from "./layout/layout.ts";
import { linkRequests, linkRequestsTo, requestUrl, userUrl } from "./links.ts";
import { escapeMarkdown } from "./markdown.ts";
import { splitNote } from "./written_note.ts";

/** A note in a list. `label` is what is set off before it. */
export interface Entry {
  note: Note;
  label: string | null;
  /** Its bump's reasons, of which those about removals are shown. */
  reasons: Reason[];
}

export interface EntryStyle {
  layout: Layout;
  /** Set under `changelog_links`. */
  repository: string | null;
}

/** Without the bullet, and without indenting the lines after the first. */
export function entryText({ note, label, reasons }: Entry, style: EntryStyle): string {
  const { layout } = style;
  const plain = layout.entry.capitalized ? capitalize(note.text) : note.text;
  const { first, rest, isTitled } = note.markdown === undefined
    ? { first: asMarkdown(plain, style), rest: [], isTitled: false }
    : splitNote(note.markdown);
  const words = scopeText(label, layout) + first + removalRemark(note, reasons);
  const marks = isTitled && rest.length > 0 && layout.entry.titleMarks;
  return [(marks ? `${marks} ` : "") + withOrigin(words, note, style).trim(), ...rest].join("\n");
}

/** The entry under "BREAKING CHANGES", where conventional-changelog says what breaks. */
export function breakingEntryText({ note, label }: Entry, style: EntryStyle): string {
  return scopeText(label, style.layout) + asMarkdown(note.explanation || note.text, style);
}

/** Plain text as Markdown, with `#12` linked where the changelog does that. */
export function asMarkdown(text: string, { layout, repository }: EntryStyle): string {
  const markdown = escapeMarkdown(text);
  if (layout.entry.requestUrl) return linkRequestsTo(markdown, { "#": layout.entry.requestUrl });
  return repository && layout.repository ? linkRequests(markdown, layout.repository) : markdown;
}

function scopeText(label: string | null, { entry: { scope: [before, after] } }: Layout): string {
  return label ? before + escapeMarkdown(label).replace(/(?<!\\)\*/g, "\\*") + after : "";
}

function removalRemark({ sha }: Note, reasons: Reason[]): string {
  const releases = new Set(reasons.flatMap((reason) => {
    if (reason.kind !== "removal" || reason.sha !== sha) return [];
    return reason.link ? `[${reason.deprecated_in}](${reason.link})` : reason.deprecated_in;
  }));
  return releases.size > 0 ? ` (deprecated in ${[...releases].join(", ")})` : "";
}

/** Adds the commit, and any credits. */
function withOrigin(words: string, note: Note, style: EntryStyle): string {
  const form = style.layout.entry.commit;
  const commit = form && note.sha ? commitText(note.sha, form) : "";
  const { request, author } = creditsOf(note, style);
  if (form?.place === "start" && form.url) {
    // As @changesets/changelog-github has it.
    const lead = [request, commit.trim(), author && `Thanks ${author}!`].filter(Boolean).join(" ");
    return lead ? `${lead} - ${words}` : words;
  }
  const namesRequest = new RegExp(`[#!]${note.credits?.pull_request}\\b`).test(words);
  const credited = words + (request && !namesRequest ? ` (${request})` : "");
  const referenced = form?.place === "start" ? commit + credited : credited + commit;
  return author ? `${referenced} by ${author}` : referenced;
}

function commitText(
  sha: string,
  { around: [before, after], inCode, url }: CommitReference,
): string {
  const id = inCode ? `\`${shortSha(sha)}\`` : shortSha(sha);
  return before + (url ? `[${id}](${url}${sha})` : id) + after;
}

function creditsOf({ credits }: Note, { layout }: EntryStyle): { request: string; author: string } {
  const { pull_request: number, author = "", logins = [] } = credits ?? {};
  const { repository } = layout;
  const link = (text: string, url: string | null) => url ? `[${text}](${url})` : text;
  const users = logins.map((login) =>
    link(escapeMarkdown(`@${login}`), repository && userUrl(repository, login))
  );
  return {
    request: number ? link(`#${number}`, repository && requestUrl(repository, number)) : "",
    author: users.join(", ") || escapeMarkdown(author),
  };
}
