// The commits that would raise a bump if they were read another way. None is passed over in silence.

import { kindAskedBy } from "../changes/commits.ts";
import {
  type Commit,
  type Dialect,
  formatHeader,
  OTHER_SPACE_AFTER_COLON,
  parseMessage,
  shortSha,
} from "../history/commit.ts";
import { behindPrefix } from "../history/dialect.ts";
import type { History, Span } from "../history/history.ts";
import { revertTargets } from "../history/revert_forms.ts";
import { scopeTest } from "../history/scopes.ts";
import { type BumpKind, isStronger } from "../version/bump_kind.ts";
import { entriesFor } from "./counting.ts";
import type { Doubt } from "./doubts.ts";
import { MergeTitles } from "./merge_titles.ts";

/** A way to read commits that the config does not use. */
interface OtherReading {
  check: string;
  read(span: Span): Commit[] | Promise<Commit[]>;
  /** What a commit that was read so has, to follow "commit 1a2b3c4". */
  describe(commit: Commit): string;
  remedy: string;
}

const LONGEST_QUOTE = 80;
// deno-lint-ignore no-control-regex
const COLOUR_CODE = /\x1b\[[\d;:]*[mK]/g;
const FOR_ODD_CHARACTERS =
  "`wharf check` in a commit-msg hook refuses such a message; release this one with --force";

/** Takes the commits that count. A commit that concerns several components is told of once. */
export async function overlookedCommits(history: History, spans: Span[]): Promise<Doubt[]> {
  const { project } = history.config;
  const readings = await otherReadings(history);
  const doubts = new Map<string, Doubt>();
  for (const span of spans) {
    const { component, commits } = span;
    const asked = (commit: Commit) => kindAskedBy(project, component, commit);
    let planned: BumpKind | undefined;
    for (const kind of commits.map(asked)) {
      if (isStronger(kind, planned)) planned = kind;
    }
    if (planned === "major" || commits.length === 0) continue;
    const isInScope = scopeTest(component);
    for (const { check, read, describe, remedy } of readings) {
      for (const commit of await read(span)) {
        const key = `${check} ${commit.sha}`;
        if (!isStronger(asked(commit), planned) || !isInScope(commit) || doubts.has(key)) continue;
        const message = `commit ${shortSha(commit.sha)} ${describe(commit)}, which would be a ` +
          `${asked(commit)} bump and does not count; ${remedy}`;
        doubts.set(key, { level: "warning", check, component: component.name, message });
      }
    }
  }
  return [...doubts.values()];
}

/** A setting that is written as false has been thought about, and needs no warning. */
async function otherReadings(history: History): Promise<OtherReading[]> {
  const { dialect, config: { project } } = history;
  const readings: OtherReading[] = [{
    check: "commit_prefix",
    read: ({ commits }) => commits.flatMap((commit) => behindPrefix(commit, dialect) ?? []),
    describe: (commit) => `has other text before ${quoted(formatHeader(commit))}`,
    remedy: "to count it, set project.commit_prefix_pattern to a regex for that text",
  }, {
    check: "special_space",
    read: ({ commits }) => commits.flatMap((commit) => mended(commit, dialect, plainSpace) ?? []),
    describe: (commit) =>
      `has a tab or a special space after the colon of ${quoted(formatHeader(commit))}`,
    remedy: FOR_ODD_CHARACTERS,
  }, {
    check: "colour_codes",
    read: ({ commits }) => commits.flatMap((commit) => mended(commit, dialect, uncoloured) ?? []),
    describe: (commit) => `has a terminal's colour codes in ${quoted(formatHeader(commit))}`,
    remedy: FOR_ODD_CHARACTERS,
  }, {
    check: "released_change_reverted",
    read: ({ commits }) => commits.flatMap((commit) => asConventionalRevert(history, commit) ?? []),
    describe: ({ subject }) => `reverts ${quoted(subject)} with a message that is not conventional`,
    remedy: 'word such a commit "revert: …", or release this one with --force',
  }];
  if (project.squash_bodies === undefined) {
    readings.push({
      check: "squash_body",
      read: ({ component, commits }) =>
        commits.flatMap((commit) => entriesFor(history, component, commit)),
      describe: (commit) => `has ${quoted(formatHeader(commit))} in its body`,
      remedy: "set project.squash_bodies to true to count it, or to false to pass over such lines",
    });
  }
  if (project.merge_titles === undefined) {
    const titles = await MergeTitles.read(history);
    readings.push({
      check: "merge_title",
      read: (span) => titles.addTo(span, span.commits),
      describe: (commit) => `is a merge with the title ${quoted(formatHeader(commit))}`,
      remedy: "set project.merge_titles to true to count it, or to false to pass over such titles",
    });
  }
  return readings;
}

/** The commit with a mended message, if that is what makes it conventional. */
function mended(
  commit: Commit,
  dialect: Dialect,
  mend: (message: string) => string,
): Commit | undefined {
  if (commit.type !== null) return undefined;
  const plain = mend(commit.message);
  if (plain === commit.message) return undefined;
  const message = parseMessage(plain, { dialect });
  return message.type === null ? undefined : { ...commit, ...message };
}

/** Some keyboards type a no-break space unasked, and the message then only looks conventional. */
function plainSpace(message: string): string {
  return message.replace(OTHER_SPACE_AFTER_COLON, "$1 ");
}

/** A message that was piped from another program may have its colours, which `git log` shows as such. */
function uncoloured(message: string): string {
  return message.replace(COLOUR_CODE, "");
}

/** Git's `Revert "feat: …"` is not conventional, and users may have the change that it takes back. */
function asConventionalRevert({ dialect }: History, commit: Commit): Commit | undefined {
  const title = commit.type === null ? revertTargets(commit)?.title : undefined;
  if (title === undefined) return undefined;
  const { type, breaking } = parseMessage(title, { dialect });
  const wasForUsers = breaking || ["feat", "fix", "perf"].includes(type ?? "");
  return wasForUsers ? { ...commit, type: "revert", subject: title } : undefined;
}

function quoted(text: string): string {
  return text.length > LONGEST_QUOTE ? `"${text.slice(0, LONGEST_QUOTE)}…"` : `"${text}"`;
}
