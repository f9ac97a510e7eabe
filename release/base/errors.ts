/** The kind of a {@linkcode ReleaseError}. Codes are stable; messages may be reworded. */
export type ReleaseErrorCode =
  | "config_not_found"
  | "config_invalid"
  | "invalid_option"
  | "unknown_component"
  | "unknown_ref"
  | "git_failed"
  | "shallow_clone"
  | "incomplete_checkout"
  | "file_unreadable"
  | "file_not_editable"
  | "version_unreadable"
  | "version_invalid"
  | "unknown_commits"
  | "path_overlap"
  | "range_excludes_version"
  | "plugin_failed"
  | "release_blocked"
  | "unsafe_path"
  | "tag_taken"
  | "dirty_files"
  | "repository_not_ready"
  | "stale_plan"
  | "locked"
  | "hook_failed"
  | "write_failed"
  | "interrupted"
  | "release_unfinished"
  | "nothing_discovered"
  | "change_file_invalid"
  | "version_mismatch"
  | "forge_unknown"
  | "forge_refused"
  | "forge_unreachable"
  | "release_branch_edited"
  | "publish_failed";

/**
 * A failure that the user can mend: bad input, or a repository that is not ready.
 *
 * @example Tell one failure from another
 * ```ts
 * import { loadConfig, ReleaseError } from "@wharf/wharf/release";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const error = assertThrows(() => loadConfig(Deno.makeTempDirSync()), ReleaseError);
 * assertEquals(error.code, "config_not_found");
 * ```
 */
export class ReleaseError extends Error {
  /** Always `"ReleaseError"`. */
  override readonly name = "ReleaseError";
  /** What kind of failure this is. */
  readonly code: ReleaseErrorCode;
  /** What to do about it, where the message does not say. */
  readonly remedy: string | undefined;

  /** Creates an error of the kind `code`. */
  constructor(
    code: ReleaseErrorCode,
    message: string,
    options: { remedy?: string; cause?: unknown } = {},
  ) {
    super(message, options.cause === undefined ? {} : { cause: options.cause });
    this.code = code;
    this.remedy = options.remedy;
  }
}

export function notReady(problem: string, remedy: string): ReleaseError {
  return new ReleaseError("repository_not_ready", problem, { remedy });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The message with its remedy, for a place that takes one string. */
export function describeError(error: unknown): string {
  const remedy = error instanceof ReleaseError ? error.remedy : undefined;
  return remedy ? `${messageOf(error)}; ${remedy}` : messageOf(error);
}

/** Indented lines to follow a message that ends in a colon. */
export function listed(items: readonly string[]): string {
  return items.map((item) => `\n  ${item}`).join("");
}

/** The first items of a list for a message, and then how many more there are. */
export function firstFew(items: readonly string[], most: number): string[] {
  const hidden = items.length - most;
  return hidden > 0 ? [...items.slice(0, most), `and ${hidden} more`] : [...items];
}
