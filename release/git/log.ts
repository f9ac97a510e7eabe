import { git, splitLines } from "./run.ts";

export interface LogEntry {
  sha: string;
  parents: string[];
  message: string;
  /** Relative to the top of the repository. A merge has none; a move has both sides. */
  files: string[];
}

/** Exactly these commits, or all that `to` reaches and `from` does not. */
export type Selection = { shas: string[] } | { from: string | null; to: string };

// Each flag overrides a setting that a user's git config could otherwise change.
const LOG = [
  "log",
  "--stdin",
  "-z",
  "--format=%x00%H %P%x00%B",
  "--name-only",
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

/** Streams commits from one git process, children before parents. */
export async function readLog(
  cwd: string,
  selection: Selection,
  take: (entry: LogEntry) => void,
): Promise<void> {
  const [order, revisions] = "shas" in selection
    ? ["--no-walk=unsorted", selection.shas]
    : ["--date-order", [selection.to, ...(selection.from ? [`^${selection.from}`] : [])]];
  if (revisions.length === 0) return;

  // The fields are: an empty one, the shas, the message (which may be empty too), then the files.
  let entry: LogEntry | undefined;
  let expecting: "shas" | "message" | "file" = "file";
  let partial = "";
  const onOutput = (chunk: string) => {
    const fields = chunk.split("\0");
    fields[0] = partial + fields[0];
    partial = fields.pop()!;
    for (const field of fields) {
      if (expecting === "shas") {
        const [sha, ...parents] = field.trimEnd().split(" ");
        entry = { sha: sha!, parents, message: "", files: [] };
        expecting = "message";
      } else if (expecting === "message") {
        entry!.message = field;
        expecting = "file";
      } else if (field === "") {
        if (entry) take(entry);
        expecting = "shas";
      } else {
        // A line feed sets the first file apart from the message.
        entry!.files.push(entry!.files.length === 0 ? field.slice(1) : field);
      }
    }
  };
  const input = `${revisions.join("\n")}\n`;
  // Into a pipe, git would otherwise make one write for each commit.
  await git(cwd, [...LOG, order], { input, onOutput, env: { GIT_FLUSH: "0" } });
  if (entry) take(entry);
}

/** The commits, newest first, that have a message line matching an extended regex in any case. */
export async function grepHistory(cwd: string, tip: string, pattern: string): Promise<string[]> {
  const filter = ["--extended-regexp", "--regexp-ignore-case", `--grep=${pattern}`];
  return splitLines(await git(cwd, ["rev-list", "--date-order", ...filter, tip, "--"]));
}
