import { type Prepared, prepareRelease } from "../apply/prepare.ts";
import { carryOut } from "../apply/transaction.ts";
import type { ApplyOptions } from "../apply/types.ts";
import { listed, ReleaseError } from "../base/errors.ts";
import type { Config } from "../config/types.ts";
import { withHooksInMind, withoutRefreshedLocks } from "../edits/stale_locks.ts";
import { locateRepository, readRefs } from "../git/repository.ts";
import { readJournal, type ReleasedBump } from "../journal/journal.ts";
import { writeLeftovers } from "../journal/leftovers.ts";
import { lockRepository } from "../journal/lock.ts";
import type { PlanRequest } from "../plan/types.ts";
import type { ReadOptions } from "./options.ts";
import { planSnapshot } from "./snapshot_plan.ts";
import { checkSnapshotLabel } from "./snapshot_version.ts";

/** Options for {@linkcode writeSnapshot}. */
export interface SnapshotOptions
  extends
    ReadOptions,
    Pick<PlanRequest, "force" | "components">,
    Pick<ApplyOptions, "dryRun" | "postBump" | "hookEnv" | "signal"> {
  /** Write also to files that have uncommitted edits. */
  allowDirty?: boolean;
}

/** What {@linkcode writeSnapshot} did; in a dry run, what it would do. */
export interface Snapshot {
  /** The components and their snapshot versions; none when nothing is pending. */
  bumps: ReleasedBump[];
  /** Every file that was changed, relative to the top of the repository. */
  files: string[];
  /** What is allowed but may not be meant. */
  warnings: string[];
}

/**
 * Writes throwaway versions for a preview, as `wharf bump --snapshot` does. The components with a
 * pending release get one, and so do all that depend on them. It writes no changelog, keeps the
 * change files, and makes no commit or tag.
 *
 * @example Try a snapshot; without `dryRun`, it is written
 * ```ts
 * import { loadConfig, writeSnapshot } from "@wharf/wharf/release";
 *
 * const { bumps } = await writeSnapshot(loadConfig(), "pr-12", { dryRun: true });
 * for (const { component, next_version } of bumps) console.log(component, next_version);
 * ```
 *
 * @throws {ReleaseError} After undoing all that it did.
 */
export async function writeSnapshot(
  config: Config,
  label: string,
  options: SnapshotOptions = {},
): Promise<Snapshot> {
  checkSnapshotLabel(label);
  const { force, components, plugins, onProgress, dryRun, postBump, hookEnv, signal } = options;
  const location = await locateRepository(config.root);
  using _lock = dryRun ? undefined : lockRepository(location);
  // To finish that release might push it, which nobody who asks for a preview expects.
  if (readJournal(location)) {
    throw new ReleaseError("repository_not_ready", "a release is under way or was interrupted", {
      remedy: "run `wharf bump`, which finishes or undoes it",
    });
  }

  const plan = await planSnapshot(config, label, { force, components, plugins, onProgress });
  if (plan.bumps.length === 0) return { bumps: [], files: [], warnings: plan.warnings };
  const applyOptions = { postBump, hookEnv, signal, onProgress };
  const repository = { ...location, ...await readRefs(location.top) };
  const prepared = await prepareRelease(plan, repository, applyOptions);
  const changed = prepared.files.filter(({ changed }) => changed).map(({ path }) => path);
  if (!options.allowDirty) checkRestorable(changed, prepared);
  if (dryRun) {
    const warnings = [...plan.warnings, ...withHooksInMind(prepared)];
    return { bumps: prepared.bumps, files: changed, warnings };
  }

  const { bumps, files, warnings } = await carryOut(prepared, applyOptions);
  // A release commits what an earlier bump is recorded to have left. It must not commit these pins.
  writeLeftovers(location, prepared.leftovers);
  const remaining = withoutRefreshedLocks(warnings, prepared.staleLocks, location.top);
  return { bumps, files, warnings: [...plan.warnings, ...remaining] };
}

/** A snapshot is thrown away with `git restore`, which would take other edits with it. */
function checkRestorable(paths: string[], { dirty }: Prepared): void {
  const edited = paths.filter((path) => dirty.has(path));
  if (edited.length === 0) return;
  throw new ReleaseError(
    "dirty_files",
    `the snapshot would be mixed with uncommitted edits in:${listed(edited)}`,
    { remedy: "commit or stash those edits, or pass --allow-dirty" },
  );
}
