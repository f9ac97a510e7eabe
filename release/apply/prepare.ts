// Works out and checks a whole release. A dry run ends here.

import { ReleaseError } from "../base/errors.ts";
import { releaseCommitMessage } from "../changelog/commit_message.ts";
import type { FileChange } from "../changes/types.ts";
import type { FileEdit } from "../edits/edit_set.ts";
import { type Edits, planEdits } from "../edits/plan_edits.ts";
import { checkedOutWithCrlf } from "../git/line_endings.ts";
import type { PushTarget } from "../git/push_target.ts";
import { committerIdentity, currentBranch, type Repository } from "../git/repository.ts";
import { type GitSettings, readSettings } from "../git/settings.ts";
import { ignoredAmong, readDirtyFiles } from "../git/worktree.ts";
import type { Journal, ReleasedBump, VersionClaim } from "../journal/journal.ts";
import { type Leftovers, readLeftovers } from "../journal/leftovers.ts";
import { snapshotOf } from "../journal/snapshot.ts";
import type { Plan } from "../plan/types.ts";
import {
  checkCommittable,
  checkNoneDeleted,
  checkRepositoryReady,
  checkTagsFree,
  dirtyFilesError,
} from "./preflight.ts";
import { preparePush } from "./prepare_push.ts";
import { whatToSign } from "./signing.ts";
import type { ApplyOptions } from "./types.ts";
import { claimsOf, warnOfTagsWithoutCommit } from "./version_guard.ts";

const HOOKS_DENIED =
  'post_bump commands are skipped; set project.post_bump_policy = "allow" to run them';

export interface Hook {
  component: string;
  command: string;
}

/** A release that is ready to be carried out. Paths are relative to the top of the repository. */
export interface Prepared extends Edits {
  repository: Repository;
  branch: string | null;
  /** Where hooks run. */
  root: string;
  bumps: ReleasedBump[];
  /** What each component takes from change files. */
  fileChanges: Map<string, FileChange[] | undefined>;
  hooks: Hook[];
  /** Null when no commit is asked for. */
  message: string | null;
  sign: Journal["sign"];
  push: PushTarget | null;
  tagsPerPush: number | undefined;
  /** The versions that the release commit must hold before it is tagged. */
  claims: VersionClaim[];
  /** The files that differ from HEAD. */
  dirty: Set<string>;
  /** Those of them that hold the user's own edits. */
  userEdited: Set<string>;
  /** The release's files that git ignores. */
  ignored: Set<string>;
  /** What earlier bumps left uncommitted, as far as it is untouched. */
  leftovers: Leftovers;
}

export async function prepareRelease(
  plan: Plan,
  repository: Repository,
  options: ApplyOptions,
): Promise<Prepared> {
  const { top } = repository;
  const { project, root } = plan.config;
  if (repository.head !== plan.head) {
    throw new ReleaseError("stale_plan", "HEAD has moved since the plan was made", {
      remedy: "plan again",
    });
  }
  const [branch, identity, dirty, settings] = await Promise.all([
    currentBranch(top),
    committerIdentity(top),
    readDirtyFiles(top),
    readSettings(top),
  ]);
  const edits = await planEdits({ plan, repository, options, identity, now: new Date() });
  const tags = options.tag ? [...new Set(plan.bumps.map(({ tag }) => tag))] : [];
  checkTagsFree(tags, repository.tags.keys(), "here");
  if (options.commit || options.tag || options.push) {
    await checkRepositoryReady(repository, { options, branch, identity });
  }

  const leftovers = await untouchedLeftovers(repository, dirty);
  const ours = leftovers.files.filter(({ writer }) => writer !== "unknown").map(({ path }) => path);
  const userEdited = dirty.difference(new Set(ours));
  await checkNoneDeleted(top, edits.files, userEdited);
  const paths = edits.files.map(({ path }) => path);
  if (options.commit) {
    await checkFilesForCommit(top, paths, options.allowDirty ? new Set() : userEdited);
  }
  const ignored = options.commit ? await ignoredAmong(top, paths) : new Set<string>();
  const warnings = [
    ...edits.warnings,
    ...[...ignored].map((path) => `${path} is ignored by git, so it is written and not committed`),
  ];

  const claims = options.tag ? claimsOf(plan, repository, edits.files) : [];
  if (options.tag && !options.commit) {
    warnings.push(...await warnOfTagsWithoutCommit(top, repository.head!, claims));
  }
  const push = options.push
    ? await preparePush(plan, { repository, branch, tags, settings }, options)
    : undefined;
  warnings.push(...push?.warnings ?? []);

  const hooks = options.postBump === false ? [] : hooksOf(plan);
  const hooksAreDenied = hooks.length > 0 && project.post_bump_policy === "deny";
  if (hooksAreDenied) warnings.push(HOOKS_DENIED);
  return {
    ...edits,
    files: await withGitsLineEndings(top, edits.files, settings),
    warnings,
    repository,
    branch,
    root,
    bumps: plan.bumps.map(({ component, current_version, next_version, kind, artifacts, tag }) => (
      { component, current_version, next_version, kind, artifacts, tag: options.tag ? tag : null }
    )),
    fileChanges: new Map(plan.bumps.map((bump) => [bump.component, bump.file_changes])),
    hooks: hooksAreDenied ? [] : hooks,
    message: options.commit ? options.message ?? releaseCommitMessage(plan) : null,
    sign: whatToSign(plan.config, settings, options),
    push: push?.target ?? null,
    tagsPerPush: project.tags_per_push,
    claims: options.commit ? claims : [],
    dirty,
    userEdited,
    ignored,
    leftovers,
  };
}

async function checkFilesForCommit(
  top: string,
  paths: string[],
  barred: Set<string>,
): Promise<void> {
  await checkCommittable(top, paths);
  const edited = paths.filter((path) => barred.has(path));
  if (edited.length > 0) {
    throw dirtyFilesError("the release would commit uncommitted edits in", edited);
  }
}

/** A new file gets the line endings that a checkout would give it, as `core.safecrlf` demands. */
async function withGitsLineEndings(
  top: string,
  files: FileEdit[],
  settings: GitSettings,
): Promise<FileEdit[]> {
  const created = files.filter(({ isNew }) => isNew).map(({ path }) => path);
  const withCrlf = await checkedOutWithCrlf(top, created, settings);
  return files.map((file) => {
    if (!withCrlf.has(file.path)) return file;
    const text = new TextDecoder().decode(file.bytes!).replace(/\r?\n/g, "\r\n");
    return { ...file, bytes: new TextEncoder().encode(text) };
  });
}

function hooksOf({ config, bumps }: Plan): Hook[] {
  const commands = new Map(config.components.map(({ name, post_bump }) => [name, post_bump]));
  return bumps.flatMap(({ component }) =>
    commands.get(component)!.map((command) => ({ component, command }))
  );
}

async function untouchedLeftovers(repository: Repository, dirty: Set<string>): Promise<Leftovers> {
  const { versions, files } = readLeftovers(repository);
  const untouched = [];
  for (const file of files.filter(({ path }) => dirty.has(path))) {
    if ((await snapshotOf(repository.top, file.path)).hash === file.hash) untouched.push(file);
  }
  return { versions, files: untouched };
}
