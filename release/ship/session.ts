// What one run of `wharf pr` or `wharf publish` knows of the repository, its remote and its forge.

import { ReleaseError } from "../base/errors.ts";
import type { Config } from "../config/types.ts";
import { connectForge } from "../forge/connect.ts";
import type { Forge } from "../forge/forge.ts";
import { type Connection, connectRemote, fetchRefs, listRemoteRefs } from "../git/lease.ts";
import { type Opening, startOpening, startOpeningForPlan } from "../git/opening.ts";
import { findPushRemote } from "../git/push_target.ts";
import { HEADS, TAGS } from "../git/refspecs.ts";
import { currentBranch } from "../git/repository.ts";
import { type GitSettings, readSettings } from "../git/settings.ts";
import { History } from "../history/history.ts";
import { sortTags } from "../history/version_tags.ts";
import { Environment } from "./environment.ts";
import type { ShipOptions } from "./types.ts";

/** Followed by a release branch's name. See record.ts. */
export const RECORDS = "refs/wharf/generated/";

export interface Session {
  config: Config;
  options: ShipOptions & { tags?: string[] };
  environment: Environment;
  /** Read at `head`, so that uncommitted files count for nothing. */
  history: History;
  /** What `history` was opened with. A plan at another commit need not ask git for it again. */
  opening: Opening;
  top: string;
  head: string;
  /** The checked-out branch's full name, or null on a detached HEAD. */
  branch: string | null;
  settings: GitSettings;
  connection: Connection;
  /** The remote's branches, tags and records, as last read. */
  remoteRefs: Map<string, string>;
  /** Throws if the forge or its token is not known. */
  forge(): Forge;
  warnings: string[];
}

export async function openSession(config: Config, options: ShipOptions): Promise<Session> {
  let opening = startOpeningForPlan(config.root);
  const { repository } = await opening.opened;
  const { top, head } = repository;
  if (head === null) {
    throw new ReleaseError("repository_not_ready", "the repository has no commit yet");
  }
  const [branch, settings] = await Promise.all([currentBranch(top), readSettings(top)]);
  const remote = await remoteOf(top, branch, settings);
  const connection = await connectRemote(top, remote, settings, options.signal);
  const remoteRefs = await listRemoteRefs(connection, [HEADS, TAGS, RECORDS]);

  // Without them, a release that another clone has tagged would look unfinished.
  const lacking = [...sortTags(config, refsBelow(remoteRefs, TAGS)).values()].flat()
    .filter(({ name }) => !repository.tags.has(name)).map(({ name }) => TAGS + name);
  await fetchRefs(connection, [...new Set(lacking)].map((ref) => `${ref}:${ref}`));
  if (lacking.length > 0) opening = { ...opening, opened: startOpening(config.root).opened };

  const environment = new Environment(options.env);
  let forge: Forge | undefined;
  const connect = () =>
    connectForge({
      setting: config.project.forge,
      remoteUrl: connection.url,
      env: environment.values,
      signal: options.signal,
      onWait: (seconds) => options.onProgress?.(`waiting ${seconds} s, as the forge asks`),
    });
  return {
    config,
    options,
    environment,
    history: await History.open(config, { at: head, opening }),
    opening,
    top,
    head,
    branch,
    settings,
    connection,
    remoteRefs,
    forge: () => forge ??= connect(),
    warnings: [],
  };
}

async function remoteOf(
  top: string,
  branch: string | null,
  settings: GitSettings,
): Promise<string> {
  try {
    return await findPushRemote(top, branch, settings);
  } catch (error) {
    if (!(error instanceof ReleaseError) || error.code !== "repository_not_ready") throw error;
    throw new ReleaseError(error.code, error.message, {
      remedy: "add one with `git remote add origin URL`",
    });
  }
}

export async function rereadRemote(session: Session): Promise<void> {
  session.remoteRefs = await listRemoteRefs(session.connection, [HEADS, TAGS, RECORDS]);
}

/** The refs whose names start with a prefix, by the rest of their names. */
export function refsBelow(refs: Map<string, string>, prefix: string): Map<string, string> {
  const below = [...refs].filter(([name]) => name.startsWith(prefix));
  return new Map(below.map(([name, sha]) => [name.slice(prefix.length), sha]));
}

/** The remote's branches, other than the release branches that wharf made. */
export function ordinaryBranches({ remoteRefs }: Session): Map<string, string> {
  const branches = [...refsBelow(remoteRefs, HEADS)];
  return new Map(branches.filter(([name]) => !remoteRefs.has(RECORDS + name)));
}

/** A failure that the run reports and goes on from. Anything else is thrown again. */
export function asFailure(
  { environment, options }: Pick<Session, "environment" | "options">,
  error: unknown,
): ReleaseError {
  stopIfInterrupted(options);
  if (!(error instanceof ReleaseError)) throw error;
  const { code, message, remedy } = error;
  return new ReleaseError(code, environment.withoutSecrets(message), { remedy });
}

export function stopIfInterrupted({ signal }: ShipOptions): void {
  if (!signal?.aborted) return;
  throw new ReleaseError("interrupted", "interrupted; the next run does what is left");
}
