// What the second step asks of each way to publish, and how those ways run programs.

import { messageOf, ReleaseError } from "../../../base/errors.ts";
import { describeOutput, type ProcessResult, runProcess } from "../../../base/process.ts";
import type { Component } from "../../../config/types.ts";
import type { Version } from "../../../version/version.ts";
import type { Session } from "../../session.ts";

/** What publishing needs of a session. A snapshot has no remote and no forge. */
export type Surroundings = Pick<Session, "config" | "options" | "environment">;

/** One component's version that is to be published: a release, or a snapshot. */
export interface Parcel {
  component: Component;
  version: Version;
  /** For the user. */
  name: string;
  /** A release's tag. */
  tag?: string;
  /** A snapshot's label. */
  snapshot?: string;
  isBackport(): Promise<boolean>;
}

/** Where one release is published to. `root` is the config's root, in whichever working tree. */
export interface Registry {
  /** For the user: "@acme/ui@1.2.0 to npm". */
  description: string;
  /** The directory that is packed, below the root. */
  directory?: string;
  /** Of the files below `directory`, those that would be packed. Without it, any may be. */
  listPacked?(root: string): Promise<string[] | undefined>;
  /** Whether the version is out. Without it, the registry cannot be asked. */
  has?(root: string): Promise<boolean>;
  /** Throws if the registry would make a snapshot its latest version. */
  checkTakesSnapshot?(root: string): Promise<void>;
  publish(root: string): Promise<void>;
}

export interface Program {
  words: string[];
  cwd: string;
  env?: Record<string, string>;
  /** For the user, if not its first two words. */
  name?: string;
  /** A question must end in time. Publishing may build first, and takes as long as it takes. */
  isQuestion?: boolean;
}

const QUESTION_SECONDS = 300;

/** Runs it with no shell and without the forge's token. Throws if it gives no exit code. */
export async function runProgram(
  { environment, options }: Surroundings,
  { component, version, name, tag = "", snapshot = "" }: Parcel,
  program: Program,
): Promise<ProcessResult> {
  const env = {
    ...environment.forCommands,
    WHARF_COMPONENT: component.name,
    WHARF_VERSION: version.text,
    WHARF_TAG: tag,
    WHARF_SNAPSHOT: snapshot,
    ...program.env,
  };
  const timeout = program.isQuestion ? AbortSignal.timeout(QUESTION_SECONDS * 1000) : undefined;
  const signal = AbortSignal.any([timeout, options.signal].filter((each) => each !== undefined));
  const { words, cwd } = program;
  const result = await runProcess(words, { cwd, env, signal }).catch((cause) => {
    const problem = `${nameOf(program)} cannot be started for ${name}: ${messageOf(cause)}`;
    throw new ReleaseError("publish_failed", problem, {
      remedy: "it runs with no shell: install it, or name a program on PATH, or use sh -c '…'",
    });
  });
  if (!timeout?.aborted) return result;
  const problem = `${nameOf(program)} gave no answer about ${name} in ${QUESTION_SECONDS} seconds`;
  throw new ReleaseError("publish_failed", problem);
}

export function programFailure(
  { name }: Parcel,
  program: Program,
  result: ProcessResult,
  remedy?: string,
): ReleaseError {
  const problem = `${nameOf(program)} failed for ${name} with exit code ${result.code}`;
  return new ReleaseError("publish_failed", problem + describeOutput(result), { remedy });
}

function nameOf({ name, words }: Program): string {
  return `\`${name ?? words.slice(0, 2).join(" ")}\``;
}
