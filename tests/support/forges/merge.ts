// What a forge's merge button does to the repository.

import { writeCommit } from "../git/commit.ts";
import { isAncestor, treeOf } from "../git/history.ts";
import { Folder, stdoutOf } from "../repo.ts";
import type { ForgeState, MergeMethod } from "./state.ts";

interface Merge {
  branch: string;
  base: string;
  method: MergeMethod;
  /** A rebase has no use for it. */
  message: string;
}

const FORGE = { name: "Forge", email: "forge@example.com" };

/** Returns the base branch's new commit. */
export function mergeBranch(forge: ForgeState, merge: Merge): string {
  return mergeUpToDate(forge, merge) ?? mergeInClone(forge, merge);
}

/** A branch that has all of its base needs no merging of files: its tree is the result. */
function mergeUpToDate(forge: ForgeState, merge: Merge): string | undefined {
  const git = forge.plain();
  if (!git || merge.method === "rebase") return undefined;
  const base = git.ref(`refs/heads/${merge.base}`)!;
  const tip = git.ref(`refs/heads/${merge.branch}`)!;
  if (base === tip || !isAncestor(git, base, tip)) return undefined;
  const commit = writeCommit(git, {
    tree: treeOf(git, tip),
    parents: merge.method === "merge" ? [base, tip] : [base],
    author: `${FORGE.name} <${FORGE.email}>`,
    message: merge.message,
  });
  git.setRef(`refs/heads/${merge.base}`, commit);
  return commit;
}

function mergeInClone(forge: ForgeState, { branch, base, method, message }: Merge): string {
  using clone = new Folder();
  const settings = [
    `user.name=${FORGE.name}`,
    `user.email=${FORGE.email}`,
    "maintenance.auto=false",
  ]
    .flatMap((setting) => ["-c", setting]);
  const git = (...args: string[]) => stdoutOf(clone.run("git", ...settings, ...args)).trim();

  git("clone", "--quiet", "--template=", "--branch", base, forge.bareRepository, ".");
  if (method === "merge") {
    git("merge", "--no-ff", "--message", message, `origin/${branch}`);
  } else if (method === "squash") {
    git("merge", "--squash", `origin/${branch}`);
    git("commit", "--message", message);
  } else {
    git("rebase", "--force-rebase", base, `origin/${branch}`);
  }
  // A fetch passes by the hooks with which a test protects the branch, as the button does.
  git("-C", forge.bareRepository, "fetch", "--quiet", clone.path, `HEAD:refs/heads/${base}`);
  return git("rev-parse", "HEAD");
}
