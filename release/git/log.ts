import { escapeRegExp } from "../base/text.ts";
import { BUFFERED, git, splitLines, splitNul } from "./run.ts";

export interface LogEntry {
  sha: string;
  parents: string[];
  message: string;
  /** Relative to the top of the repository. A merge has none; a move has both sides. */
  files: string[];
  /** A letter for each file: A for added, D for deleted, and any other for changed. */
  statuses: string;
}

/** Exactly these commits, or all that `to` reaches and `from` does not. */
export type Selection = { shas: string[] } | { from: string | null; to: string };

// Each flag overrides a setting that a user's git config could otherwise change.
const LOG = [
  "log",
  "-z",
  "--format=%x00%H %P%x00%B",
  "--name-status",
  "--root",
  "--no-renames",
  "--no-relative",
  "--no-color",
  "--no-decorate",
  "--no-notes",
  "--no-mailmap",
  "--no-show-signature",
  "--no-ext-diff",
  "--diff-merges=off",
  "--ignore-submodules=none",
  "--encoding=UTF-8",
  "-O/dev/null",
];

/** Git reads about this many commits in the time that the planner takes to load. */
const SHORT_LOG_LIMIT = 500;

/** Streams commits from one git process, children before parents. */
export async function readLog(
  cwd: string,
  selection: Selection,
  take: (entry: LogEntry) => void,
): Promise<void> {
  const order = "shas" in selection ? "--no-walk=unsorted" : "--date-order";
  const revisions = revisionsOf(selection);
  if (revisions.length === 0) return;

  const parser = new LogParser(take);
  await git(cwd, [...LOG, order, "--stdin"], {
    input: `${revisions.join("\n")}\n`,
    onOutput: (chunk) => parser.add(chunk),
    env: BUFFERED,
  });
  parser.finishEntry();
}

/**
 * The commits in `from..HEAD`, as `readLog` gives them, or undefined if they are many. It fetches
 * nothing, so it is safe to ask before one knows whether the clone is partial: there it may fail.
 */
export async function readShortLog(cwd: string, from: string): Promise<LogEntry[] | undefined> {
  const range = [`--max-count=${SHORT_LOG_LIMIT}`, "HEAD", `^${from}`, "--"];
  const output = await git(cwd, [...LOG, "--date-order", ...range], {
    env: { ...BUFFERED, GIT_ALLOW_PROTOCOL: "none" },
  });
  const entries: LogEntry[] = [];
  const parser = new LogParser((entry) => entries.push(entry));
  parser.add(output);
  parser.finishEntry();
  return entries.length < SHORT_LOG_LIMIT ? entries : undefined;
}

function revisionsOf(selection: Selection): string[] {
  if ("shas" in selection) return selection.shas;
  return selection.from === null ? [selection.to] : [selection.to, `^${selection.from}`];
}

/**
 * A commit's fields each end in NUL: an empty one, the ids, the message (which may be empty too),
 * and then a status and a name for each file.
 */
class LogParser {
  readonly #take: (entry: LogEntry) => void;
  #entry: LogEntry | undefined;
  #expecting: "ids" | "message" | "status" | "file" = "status";
  #unfinishedField = "";

  constructor(take: (entry: LogEntry) => void) {
    this.#take = take;
  }

  add(chunk: string): void {
    const fields = chunk.split("\0");
    fields[0] = this.#unfinishedField + fields[0];
    this.#unfinishedField = fields.pop()!;
    for (const field of fields) this.#addField(field);
  }

  finishEntry(): void {
    if (this.#entry) this.#take(this.#entry);
  }

  #addField(field: string): void {
    switch (this.#expecting) {
      case "ids": {
        const ids = field.trimEnd().split(" ");
        this.#entry = { sha: ids[0]!, parents: ids.slice(1), message: "", files: [], statuses: "" };
        this.#expecting = "message";
        break;
      }
      case "message":
        this.#entry!.message = field;
        this.#expecting = "status";
        break;
      case "status":
        if (field === "") {
          this.finishEntry();
          this.#expecting = "ids";
        } else {
          // A line feed stands before the first one.
          this.#entry!.statuses += field.at(-1);
          this.#expecting = "file";
        }
        break;
      case "file":
        this.#entry!.files.push(field);
        this.#expecting = "status";
    }
  }
}

/** The commits, newest first, that have a message line matching an extended regex in any case. */
export async function grepHistory(cwd: string, tip: string, pattern: string): Promise<string[]> {
  const filter = ["--extended-regexp", "--regexp-ignore-case", `--grep=${pattern}`];
  const args = ["rev-list", "--date-order", "--encoding=UTF-8", ...filter, tip, "--"];
  return splitLines(await git(cwd, args));
}

/** The commits of a range and their parents, with no message and no diff. */
export async function listWithParents(cwd: string, selection: Selection): Promise<string[]> {
  const input = `${revisionsOf(selection).join("\n")}\n`;
  const output = await git(cwd, ["rev-list", "--parents", "--stdin"], { input });
  return [...new Set(output.match(/\w+/g))];
}

/** The name that each file had before a commit renamed it, by its new name. */
export async function readRenames(top: string, sha: string): Promise<Map<string, string>> {
  const args = ["diff-tree", "-r", "-z", "-M", "-l0", "--diff-filter=R", "--name-status"];
  const fields = splitNul(await git(top, [...args, "--no-commit-id", sha, "--"]));
  const renames = new Map<string, string>();
  // Each has three fields: its status, the old name and the new name.
  for (let at = 0; at < fields.length; at += 3) renames.set(fields[at + 2]!, fields[at + 1]!);
  return renames;
}

/** For each commit that changes something, an id that is the same wherever that change is applied. */
export async function readPatchIds(top: string, shas: string[]): Promise<Map<string, string>> {
  if (shas.length === 0) return new Map();
  // With no context, a change keeps its id where the lines around it differ.
  const args = ["diff-tree", "--stdin", "--root", "--patch", "--unified=0", "--full-index"];
  const patches = await git(top, args, { input: `${shas.join("\n")}\n`, env: BUFFERED });
  const lines = splitLines(await git(top, ["patch-id", "--stable"], { input: patches }));
  return new Map(lines.map((line) => {
    const [id, sha] = line.split(" ");
    return [sha!, id!];
  }));
}

/**
 * Those of the commits that touch one of the paths, or whose message has one of the words in any
 * case. Git opens only the directories on the way to the paths, so this is far quicker than a log.
 */
export async function screenCommits(
  top: string,
  shas: string[],
  { paths, words }: { paths: string[]; words: string[] },
): Promise<string[]> {
  const args = ["diff-tree", "--stdin", "--always", "--root", "-r", "-z", "--format=%x00%H%B"];
  const settings = ["--name-only", "--ignore-submodules=none", "--encoding=UTF-8"];
  const pathspecs = paths.map((path) => `:(literal)${path}`);
  const output = await git(top, [...args, ...settings, "--", ...pathspecs], {
    input: `${shas.join("\n")}\n`,
    env: BUFFERED,
  });
  // Two NULs come before each commit's id. One, and a line feed, come before its first file.
  const text = `\0${output}`;
  const signs = new RegExp(["\0\n", ...words.map(escapeRegExp)].join("|"), "gi");
  const found = new Set<string>();
  for (const { index } of text.matchAll(signs)) {
    const start = text.lastIndexOf("\0\0", index - 1) + 2;
    found.add(text.slice(start, start + shas[0]!.length));
  }
  return [...found];
}
