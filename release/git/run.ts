import { messageOf, ReleaseError } from "../base/errors.ts";
import { environmentFor } from "../base/git_variables.ts";
import {
  asText,
  describeOutput,
  type ProcessOptions,
  type ProcessResult,
  runForBytes,
  runProcess,
} from "../base/process.ts";

interface GitOptions extends Omit<ProcessOptions, "cwd"> {
  /** Exit codes besides 0 that are an answer and not a failure. */
  accept?: number[];
}

/** Variables for a long listing. Into a pipe, git would otherwise make one write for each commit. */
export const BUFFERED = { GIT_FLUSH: "0" };

/** Runs git in a directory and returns its output. Any failure is an error that shows git's words. */
export async function git(cwd: string, args: string[], options: GitOptions = {}): Promise<string> {
  const result = await tryGit(cwd, args, options);
  if (result.code === 0 || options.accept?.includes(result.code)) return result.stdout;
  throw gitFailure(args, result);
}

export async function tryGit(
  cwd: string,
  args: string[],
  options: GitOptions = {},
): Promise<ProcessResult> {
  try {
    return await runProcess(["git", ...args], { ...options, cwd });
  } catch (cause) {
    throw cannotRunGit(cause);
  }
}

/** As `git`, for the content of files, which need not be UTF-8. */
export async function gitBytes(
  cwd: string,
  args: string[],
  input?: Uint8Array,
): Promise<Uint8Array> {
  const output = await runForBytes(["git", ...args], { cwd, input }).catch((cause) => {
    throw cannotRunGit(cause);
  });
  if (output.code === 0) return output.stdout;
  throw gitFailure(args, { ...asText(output), stdout: "" });
}

function cannotRunGit(cause: unknown): ReleaseError {
  return new ReleaseError("git_failed", `cannot run git: ${messageOf(cause)}`, {
    remedy: "wharf needs git 2.31 or later on PATH, and permission to run it",
    cause,
  });
}

/**
 * For questions from code that must also work without git, or without permission to run it.
 * Undefined when git gives no answer.
 */
export function askGitSync(cwd: string, args: string[]): string | undefined {
  if (Deno.permissions.querySync({ name: "run", command: "git" }).state !== "granted") {
    return undefined;
  }
  try {
    const options = { args, cwd, ...environmentFor(cwd), stderr: "null" } as const;
    const { success, stdout } = new Deno.Command("git", options).outputSync();
    return success ? new TextDecoder().decode(stdout) : undefined;
  } catch {
    return undefined;
  }
}

export function gitFailure(args: string[], result: ProcessResult): ReleaseError {
  const subcommand = args.find((arg) => /^[a-z][a-z-]*$/.test(arg));
  return new ReleaseError(
    "git_failed",
    `git ${subcommand} failed with exit code ${result.code}${describeOutput(result)}`,
  );
}

export function splitLines(output: string): string[] {
  return output.split("\n").filter(Boolean);
}

export function splitNul(output: string): string[] {
  return output.split("\0").filter(Boolean);
}

export function joinNul(items: Iterable<string>): string {
  return [...items].map((item) => `${item}\0`).join("");
}
