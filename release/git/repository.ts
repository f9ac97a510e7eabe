import { ReleaseError } from "../base/errors.ts";
import { canReadEnvironment } from "../base/git_variables.ts";
import { describeOutput } from "../base/process.ts";
import { git, splitLines, tryGit } from "./run.ts";

/** Where a repository is. All paths but `prefix` are absolute. */
export interface Location {
  top: string;
  /** The config's root below `top`: "" or "dir/". */
  prefix: string;
  gitDir: string;
  /** The git directory that all worktrees share. */
  commonDir: string;
  indexFile: string;
  shallow: boolean;
}

/** A repository's refs at one moment. */
interface Refs {
  /** Null before the first commit. */
  head: string | null;
  /** What each tag finally points at, by its name. */
  tags: Map<string, string>;
}

export type Repository = Location & Refs;

export async function openRepository(root: string): Promise<Repository> {
  const [location, refs] = await Promise.allSettled([locateRepository(root), readRefs(root)]);
  if (location.status === "rejected") throw location.reason;
  if (refs.status === "rejected") throw refs.reason;
  return { ...location.value, ...refs.value };
}

export async function locateRepository(root: string): Promise<Location> {
  const result = await tryGit(root, [
    "rev-parse",
    "--path-format=absolute",
    "--show-toplevel",
    "--git-dir",
    "--git-common-dir",
    "--git-path",
    "index",
    "--is-shallow-repository",
    "--show-prefix",
  ]);
  if (result.code !== 0) {
    const isOthers = result.stderr.includes("safe.directory");
    throw new ReleaseError("git_failed", `git cannot work in ${root}${describeOutput(result)}`, {
      remedy: isOthers
        ? "another user owns this repository; if you trust it, run the command that git shows"
        : "run wharf inside a git repository (`git init` makes one)",
    });
  }
  const [top = "", gitDir = "", commonDir = "", indexFile = "", shallow, prefix = ""] = result
    .stdout.split("\n");
  // An older git echoes the option that it does not know.
  if (top.startsWith("--")) throw new ReleaseError("git_failed", "wharf needs git 2.31 or later");
  const location = { top, prefix, gitDir, commonDir, indexFile, shallow: shallow === "true" };
  if (!canReadEnvironment()) await checkOwnGitDirectory(location);
  return location;
}

/** Without permission to read the environment, we cannot keep an inherited GIT_DIR from git. */
async function checkOwnGitDirectory({ top, gitDir }: Location): Promise<void> {
  const own = await tryGit(top, ["rev-parse", "--path-format=absolute", "--git-dir"], {
    env: { GIT_DIR: `${top}/.git` },
  });
  if (own.stdout.trim() !== gitDir) throw inheritedVariableError("GIT_DIR or GIT_WORK_TREE");
}

export function inheritedVariableError(name: string): ReleaseError {
  return new ReleaseError(
    "repository_not_ready",
    `${name} is set, as in a git hook, and would make git work in the wrong place`,
    { remedy: "give wharf --allow-env, or run `unset $(git rev-parse --local-env-vars)` first" },
  );
}

export async function readRefs(cwd: string): Promise<Refs> {
  const refs: Refs = { head: null, tags: new Map() };
  const output = await git(cwd, ["show-ref", "--head", "--tags", "--dereference"], { accept: [1] });
  for (const line of splitLines(output)) {
    const [sha, name] = line.split(" ") as [string, string];
    if (name === "HEAD") refs.head = sha;
    // An annotated tag's commit follows it, as NAME^{}.
    else refs.tags.set(name.slice("refs/tags/".length).replace("^{}", ""), sha);
  }
  // This fails for a damaged HEAD, which must not pass for a repository with no commit.
  if (refs.head === null) await git(cwd, ["symbolic-ref", "HEAD"]);
  return refs;
}

/** The name's commit in git's syntax, if git cannot take the name for an option or a range. */
export function asPlainRevision(name: string): string | undefined {
  return /^\w[\w/~^-]*$/.test(name) ? `${name}^{commit}` : undefined;
}

/** The commit that a name stands for, or undefined. */
export async function resolveCommit(cwd: string, name: string): Promise<string | undefined> {
  const args = ["rev-parse", "--verify", "--quiet", "--end-of-options", `${name}^{commit}`];
  const output = (await git(cwd, args, { accept: [1] })).trim();
  // A name such as "^main" gives an answer too, but it is not one commit.
  return /^[0-9a-f]+$/.test(output) ? output : undefined;
}

/** The full name of the checked-out branch, or null on a detached HEAD. */
export async function currentBranch(cwd: string): Promise<string | null> {
  return (await git(cwd, ["symbolic-ref", "--quiet", "HEAD"], { accept: [1] })).trim() || null;
}

export async function isAncestor(cwd: string, ancestor: string, of: string): Promise<boolean> {
  return (await git(cwd, ["merge-base", ancestor, of], { accept: [1] })).trim() === ancestor;
}

/** For one key. `readSettings` takes no longer for all of them. */
export async function configValue(cwd: string, key: string): Promise<string | undefined> {
  return (await git(cwd, ["config", "--get", key], { accept: [1] })).trim() || undefined;
}

/** `Name <mail> SECONDS ZONE`, or undefined when git does not know who commits. */
export async function committerIdentity(cwd: string): Promise<string | undefined> {
  const [committer, author] = await Promise.all(
    ["GIT_COMMITTER_IDENT", "GIT_AUTHOR_IDENT"].map((name) => tryGit(cwd, ["var", name])),
  );
  return committer!.code === 0 && author!.code === 0 ? committer!.stdout.trim() : undefined;
}
