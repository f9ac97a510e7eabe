// What must hold before the first write. Each check throws, and none changes anything.

import { listed, notReady, ReleaseError } from "../base/errors.ts";
import { canReadEnvironment } from "../base/git_variables.ts";
import { dirName } from "../base/paths.ts";
import { describeViolation } from "../changelog/reasons.ts";
import type { FileEdit } from "../edits/edit_set.ts";
import { nestedRepositoryOf } from "../edits/targets.ts";
import { statOnDisk } from "../files/disk.ts";
import { operationInProgress } from "../git/in_progress.ts";
import { inheritedVariableError, type Repository } from "../git/repository.ts";
import { listFiles, readIndexFlags } from "../git/worktree.ts";
import type { Plan } from "../plan/types.ts";
import type { ApplyOptions } from "./types.ts";

export function checkOptions({ message, commit }: ApplyOptions): void {
  if (message === undefined) return;
  if (!commit) throw new ReleaseError("invalid_option", "--commit-message needs --commit");
  if (message.trim() === "") throw new ReleaseError("invalid_option", "--commit-message is empty");
}

export function checkViolations({ violations }: Plan): void {
  const errors = violations.filter(({ severity }) => severity === "error");
  if (errors.length === 0) return;
  throw new ReleaseError(
    "release_blocked",
    `the release is blocked:${listed(errors.map(describeViolation))}`,
  );
}

/** For a release that commits, tags or pushes. */
export async function checkRepositoryReady(
  repository: Repository,
  { options, branch, identity }: {
    options: ApplyOptions;
    branch: string | null;
    identity: string | undefined;
  },
): Promise<void> {
  const { gitDir, indexFile, head } = repository;
  if ((options.commit || options.tag) && identity === undefined) {
    throw notReady(
      "git has no identity to release with",
      "set user.name and user.email with `git config`",
    );
  }
  const operation = await operationInProgress(repository);
  if (operation) {
    throw notReady(
      `a ${operation.name} is in progress`,
      `finish it, or run \`${operation.abort}\``,
    );
  }
  if (head === null && !options.commit) {
    throw notReady("the repository has no commit yet", "make one, or add --commit");
  }
  const pushesOnlyTags = options.tag && !options.commit;
  if (options.push && branch === null && !pushesOnlyTags) {
    throw notReady(
      "HEAD is detached, so there is no branch to push",
      "run `git checkout -B BRANCH` first",
    );
  }
  if (options.commit && !canReadEnvironment() && indexFile !== `${gitDir}/index`) {
    throw inheritedVariableError("GIT_INDEX_FILE");
  }
  if (options.commit && statOnDisk(`${indexFile}.lock`)) {
    throw notReady(
      `${indexFile}.lock exists`,
      "wait for the other git command; if there is none, delete that file",
    );
  }
}

export function checkTagsFree(
  wanted: string[],
  existing: Iterable<string>,
  place: "here" | "on the remote",
): void {
  const where = place === "here" ? "" : ` ${place}`;
  // Git keeps tags as files, so "a" and "a/b" cannot both exist.
  const taken = new Set(existing);
  const directories = new Map(
    [...taken].flatMap((name) => parentsOf(name).map((parent) => [parent, name])),
  );
  const problems = wanted.flatMap((name) => {
    if (taken.has(name)) return `${name} already exists${where}`;
    const other = directories.get(name) ?? parentsOf(name).find((parent) => taken.has(parent));
    return other ? `${name} cannot exist beside the tag ${other}${where}` : [];
  });
  if (problems.length === 0) return;
  throw new ReleaseError("tag_taken", `a tag of this release is not free:${listed(problems)}`, {
    remedy: place === "on the remote"
      ? "run `git pull --tags`, and plan again"
      : "merge the branch that has it, or choose another version with --force or a Release-As footer",
  });
}

function parentsOf(name: string): string[] {
  const parent = dirName(name);
  return parent === "" ? [] : [parent, ...parentsOf(parent)];
}

/** A tracked file that was deleted from the disk is not new: to start it afresh would lose its text. */
export async function checkNoneDeleted(
  top: string,
  files: FileEdit[],
  userEdited: Set<string>,
): Promise<void> {
  const gone = files.filter(({ path, isNew }) => isNew && userEdited.has(path));
  if (gone.length === 0) return;
  const tracked = new Set(await listFiles(top));
  const deleted = gone.map(({ path }) => path).filter((path) => tracked.has(path));
  if (deleted.length === 0) return;
  throw new ReleaseError("dirty_files", `tracked by git, but not on disk:${listed(deleted)}`, {
    remedy: "bring each back with `git restore FILE`, or give it up with `git rm FILE`",
  });
}

export async function checkCommittable(top: string, paths: string[]): Promise<void> {
  const { unmerged, overlooked } = await readIndexFlags(top);
  if (unmerged.length > 0) {
    throw notReady(`${unmerged[0]} has unresolved conflicts`, "see `git status`");
  }
  for (const path of paths) {
    if (overlooked.has(path)) {
      throw notReady(
        `git is told to overlook changes to ${path}, so its new version would not be committed`,
        "clear that with `git update-index --no-assume-unchanged` or `--no-skip-worktree`",
      );
    }
    const nested = nestedRepositoryOf(top, path);
    if (nested === undefined) continue;
    throw new ReleaseError(
      "unsafe_path",
      `${path} cannot be committed: it is in the submodule ${nested}`,
      {
        remedy: "release that submodule in its own repository, or leave out --commit",
      },
    );
  }
}

export function dirtyFilesError(problem: string, paths: string[]): ReleaseError {
  return new ReleaseError("dirty_files", `${problem}:${listed(paths)}`, {
    remedy: "commit or stash those edits, or pass --allow-dirty to put them in the release commit",
  });
}
