import { firstBodyLine, headerOf, titleOf } from "./host_messages.ts";
import { withoutQuotes } from "./quoting.ts";

export { headerOf };

/** A commit, read as a conventional commit. */
export interface Commit {
  /** Its full id. */
  sha: string;
  /** Its whole message. For one of the changes that a squash commit lists, that change's part. */
  message: string;
  /** Its type in lower case; null when it is not a conventional commit. */
  type: string | null;
  /** The text in parentheses after the type. */
  scope: string | null;
  /** Whether it has a `!` or a `BREAKING CHANGE:` footer. */
  breaking: boolean;
  /** The text after the colon; the whole first line when it is not a conventional commit. */
  subject: string;
  /** The files that it touches, relative to the config's root: in a plan, the component's alone. */
  files: string[];
  /** Set where it changes no file, and counts all the same under `empty_commits = "all"`. */
  empty?: true;
}

/** A commit as it was read from git, with all of its files. */
export interface ReadCommit extends Commit {
  parents: string[];
  /** A letter for each file: A for added, D for deleted, and any other for changed. */
  statuses: string;
  /** Whether `release_commit_pattern` matches. No component gets such a commit. */
  isRelease: boolean;
}

export type Message = Pick<Commit, "type" | "scope" | "breaking" | "subject">;

/** What a project adds to the conventional form. */
export interface Dialect {
  /** The types that it knows, in lower case. Only these may have more than letters, as `i18n` has. */
  types: ReadonlySet<string>;
  /** A sticky regex for text that may stand before the type. */
  prefix?: RegExp;
}

export const STANDARD_TYPES: readonly string[] = [
  "feat",
  "fix",
  "perf",
  "refactor",
  "docs",
  "test",
  "build",
  "ci",
  "chore",
  "style",
  "revert",
];

const PLAIN: Dialect = { types: new Set(STANDARD_TYPES) };
const HEADER = /^([^\s(!:]+)(?:\(([^)]+)\))?(!)?: +(\S.*)$/s;
/** Apart from HEADER, since it takes milliseconds to compile and most types never need it. */
const WORD_IN_ANY_SCRIPT = /^[\p{L}\d][\p{L}\d_-]*$/u;
/** The start of a header that has a tab or a special space where the plain one belongs. */
export const OTHER_SPACE_AFTER_COLON = /^([^\s:]+:)[^\S \r\n]/;
const LETTERS = /^[a-z]+$/;
const BREAKING_FOOTER = /^BREAKING(?:[ -]CHANGE)?:/m;
const NEXT_FOOTER = /\n(?:[^\S\n]*\n|(?:[\w-]+|BREAKING CHANGE)(?:: | #))/;
/** No prefix is longer, and a project's pattern stays quick on what is. */
export const LONGEST_PREFIX = 200;

/** A merge's title may also be the first line of its body, whatever the header says. */
export function parseMessage(
  message: string,
  { dialect = PLAIN, isMerge = false }: { dialect?: Dialect; isMerge?: boolean } = {},
): Message {
  const titled = parseTitled(titleOf(message), message, dialect);
  if (titled) return titled;
  const below = isMerge ? parseTitled(firstBodyLine(message), message, dialect) : undefined;
  if (below && dialect.types.has(below.type!)) return below;
  return { type: null, scope: null, breaking: false, subject: headerOf(message) };
}

/** Reads a message as if `title` were its header. Undefined when that is not conventional. */
export function parseTitled(title: string, message: string, dialect: Dialect): Message | undefined {
  const header = parseHeader(withoutPrefix(title, dialect), dialect) ??
    (dialect.prefix && parseHeader(title, dialect));
  if (!header) return undefined;
  header.breaking ||= message.includes("BREAKING") && BREAKING_FOOTER.test(ownBodyOf(message));
  return header;
}

export function parseHeader(header: string, { types }: Dialect): Message | undefined {
  const match = HEADER.exec(header);
  if (!match) return undefined;
  const type = match[1]!.toLowerCase();
  // "ABC-123: tidy up" names a ticket.
  const isType = LETTERS.test(type) || (types.has(type) && WORD_IN_ANY_SCRIPT.test(match[1]!));
  if (!isType) return undefined;
  return { type, scope: match[2] ?? null, breaking: match[3] !== undefined, subject: match[4]! };
}

export function withoutPrefix(title: string, { prefix }: Dialect): string {
  if (!prefix) return title;
  prefix.lastIndex = 0;
  return title.slice(prefix.exec(title.slice(0, LONGEST_PREFIX))?.[0].length).trimStart();
}

/** False where only a footer or a revert brings a commit to a component. */
export function isOwnCommit({ files, empty }: Commit): boolean {
  return files.length > 0 || empty === true;
}

/** `type(scope)!: subject`. */
export function formatHeader({ type, scope, breaking, subject }: Message): string {
  if (type === null) return subject;
  return `${type}${scope ? `(${scope})` : ""}${breaking ? "!" : ""}: ${subject}`;
}

/** `type(scope)!: subject (sha7)`. */
export function describeCommit(commit: Commit): string {
  return `${formatHeader(commit)} (${shortSha(commit.sha)})`;
}

export function shortSha(sha: string): string {
  return sha.slice(0, 7);
}

/** The values of a footer such as `Release-As:`, whose name may be in any case. */
export function footerValues({ message }: Pick<Commit, "message">, name: string): string[] {
  const footer = new RegExp(`^${name}:(.*)$`, "gim");
  return [...ownBodyOf(message).matchAll(footer)].map(([, value]) => value!.trim());
}

/** The paragraph of the `BREAKING CHANGE:` footer, on one line; "" when there is none. */
export function breakingText({ message }: Commit): string {
  const afterFooter = ownBodyOf(message).split(BREAKING_FOOTER, 2)[1] ?? "";
  return afterFooter.trim().split(NEXT_FOOTER, 1)[0]!.replace(/\s+/g, " ").trim();
}

/** The ids, perhaps abbreviated, of the commits that this one reverts in git's own words. */
export function revertedShas({ message }: Pick<Commit, "message">): string[] {
  if (!message.includes("This reverts commit")) return [];
  const lines = withoutQuotes(message).matchAll(/^This reverts commit ([0-9a-f]{7,64})\b/gm);
  return [...lines].map(([, sha]) => sha!);
}

/** The message from its third line on, without what it quotes. */
function ownBodyOf(message: string): string {
  const belowHeader = message.trimStart().replace(/^[^\n]*\n?/, "");
  return withoutQuotes(belowHeader).replace(/^[^\n]*\n?/, "");
}
