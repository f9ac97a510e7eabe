// Moves changes from one commit onto another, as a rebase does, with a say in each conflict.

import { git, gitBytes, gitFailure, splitNul, tryGit } from "./run.ts";
import { resetCheckout, type TemporaryCheckout } from "./temporary_checkout.ts";

export interface Person {
  name: string;
  email: string;
  /** Seconds since 1970, then the zone. */
  date: string;
}

export interface StoredCommit {
  sha: string;
  tree: string;
  parents: string[];
  author: Person;
  committer: Person;
  message: string;
}

/** A file that differs between two trees. */
export interface FileChange {
  path: string;
  /** The ids of its content. Undefined where there is no such file. */
  before: string | undefined;
  after: string | undefined;
  /** Its mode afterwards. */
  mode: string;
}

const FIELDS = ["%H", "%T", "%P", "%an", "%ae", "%ad", "%cn", "%ce", "%cd", "%B"];

/** For commits that are only a step of the work. It needs no identity from the user. */
export const SCRATCH_IDENTITY: Record<string, string> = {
  GIT_AUTHOR_NAME: "wharf",
  GIT_AUTHOR_EMAIL: "wharf@invalid",
  GIT_COMMITTER_NAME: "wharf",
  GIT_COMMITTER_EMAIL: "wharf@invalid",
};

/** The commits that `git rev-list` selects with these arguments, oldest first. */
export async function readCommits(top: string, selection: string[]): Promise<StoredCommit[]> {
  const format = `--format=%x00${FIELDS.join("%x00")}%x00`;
  const options = ["--topo-order", "--reverse", "--date=raw", "--encoding=UTF-8", format];
  const fields = (await git(top, ["rev-list", ...options, ...selection, "--"])).split("\0");
  const commits: StoredCommit[] = [];
  // Git puts a line of its own before each commit's fields.
  for (let start = 1; start < fields.length; start += FIELDS.length + 1) {
    const field = (index: number) => fields[start + index]!;
    const person = (at: number) => ({ name: field(at), email: field(at + 1), date: field(at + 2) });
    commits.push({
      sha: field(0),
      tree: field(1),
      parents: field(2).split(" ").filter(Boolean),
      author: person(3),
      committer: person(6),
      message: field(9),
    });
  }
  return commits;
}

/** `from` and `to` are commits or trees. */
export async function changesBetween(top: string, from: string, to: string): Promise<FileChange[]> {
  const fields = splitNul(await git(top, ["diff-tree", "-r", "-z", "--no-renames", from, to]));
  const changes: FileChange[] = [];
  for (let at = 0; at < fields.length; at += 2) {
    const [, mode, ...ids] = fields[at]!.split(" ");
    const [before, after] = ids.map((id) => /^0+$/.test(id) ? undefined : id);
    changes.push({ path: fields[at + 1]!, before, after, mode: mode! });
  }
  return changes;
}

export async function mergeBase(top: string, a: string, b: string): Promise<string | undefined> {
  return (await git(top, ["merge-base", a, b], { accept: [1] })).trim() || undefined;
}

/** Makes a commit that no branch has. No hook runs. */
export async function commitTree(
  top: string,
  commit: { tree: string; parents: string[]; message: string; author?: Person; sign?: boolean },
  env: Record<string, string> = {},
): Promise<string> {
  const { tree, parents, message, author, sign } = commit;
  const authorship = author && {
    GIT_AUTHOR_NAME: author.name,
    GIT_AUTHOR_EMAIL: author.email,
    GIT_AUTHOR_DATE: `@${author.date}`,
  };
  const args = [
    ...["-c", "i18n.commitEncoding=UTF-8", "commit-tree", `${tree}^{tree}`],
    ...parents.flatMap((parent) => ["-p", parent]),
    sign ? "--gpg-sign" : "--no-gpg-sign",
  ];
  return (await git(top, args, { input: message, env: { ...env, ...authorship } })).trim();
}

/**
 * Puts in the checkout's index the commit `onto`, with the changes between `from` and `to`, which
 * are commits or trees. Returns the files that have conflicts.
 */
export async function stageChanges(
  checkout: TemporaryCheckout,
  { from, to, onto }: { from: string; to: string; onto: string },
): Promise<Set<string>> {
  const { top } = checkout;
  const scratch = (tree: string, ...parents: string[]) =>
    commitTree(top, { tree, parents, message: "scratch" }, SCRATCH_IDENTITY);
  const change = await scratch(to, await scratch(from));
  await resetCheckout(checkout, onto);
  const args = ["-c", "rerere.enabled=false", "cherry-pick", "--no-commit", change];
  const result = await tryGit(top, args, { env: SCRATCH_IDENTITY });
  const unmerged = splitNul(await git(top, ["ls-files", "-z", "--unmerged"]));
  if (result.code !== 0 && unmerged.length === 0) throw gitFailure(args, result);
  return new Set(unmerged.map((entry) => entry.slice(entry.indexOf("\t") + 1)));
}

/** Gives a file this content in the index, which ends any conflict in it. */
export async function stageBlob(
  top: string,
  { path, mode, blob }: { path: string; mode: string; blob: string },
): Promise<void> {
  await git(top, ["update-index", "-z", "--index-info"], { input: `${mode} ${blob}\t${path}\0` });
}

export async function writeBlob(top: string, content: Uint8Array): Promise<string> {
  const id = await gitBytes(top, ["hash-object", "-w", "--no-filters", "--stdin"], content);
  return new TextDecoder().decode(id).trim();
}

export function readBlob(top: string, blob: string): Promise<Uint8Array> {
  return gitBytes(top, ["cat-file", "blob", blob]);
}

/** The id of a file's content in a commit or a tree, if it is there. */
export async function blobAt(top: string, tree: string, path: string): Promise<string | undefined> {
  const args = ["rev-parse", "--verify", "--quiet", `${tree}:${path}`];
  return (await git(top, args, { accept: [1] })).trim() || undefined;
}

/** The tree that the index holds. */
export async function writeTree(top: string): Promise<string> {
  return (await git(top, ["write-tree"])).trim();
}

/** Whether a commit that `to` reaches, and `from` does not, added or removed this content. */
export async function touchedBlob(
  top: string,
  blob: string,
  { from, to }: { from: string; to: string },
): Promise<boolean> {
  const options = ["--max-count=1", "--format=%H", "--no-show-signature", "-m", "--no-patch"];
  return await git(top, ["log", ...options, `--find-object=${blob}`, to, `^${from}`, "--"]) !== "";
}
