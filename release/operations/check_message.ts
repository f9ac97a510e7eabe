import { didYouMean } from "../../text/did_you_mean.ts";
import { headerOf, parseMessage } from "../history/commit.ts";

export const STANDARD_TYPES: readonly string[] = [
  "feat",
  "fix",
  "perf",
  "refactor",
  "docs",
  "test",
  "build",
  "ci",
  "chore",
  "style",
  "revert",
];

/** Headers that git writes itself. */
const GENERATED = /^(Merge |Revert |Reapply "|fixup!|squash!|amend!)/;

/**
 * Checks the first line of a commit message. Returns what is wrong with it, or null.
 *
 * @example Check a message
 * ```ts
 * import { checkCommitMessage } from "@wharf/wharf/release";
 * import { assertEquals, assertMatch } from "@std/assert";
 *
 * assertEquals(checkCommitMessage("fix(api): close the pool"), null);
 * assertMatch(checkCommitMessage("feta: add a pool")!, /did you mean "feat"/);
 * ```
 */
export function checkCommitMessage(
  message: string,
  options: { types?: readonly string[] } = {},
): string | null {
  // A commit-msg hook sees git's comments, which are stripped only afterwards.
  const header = headerOf(message.replace(/^(?:#.*\r?\n?|\s+)*/, ""));
  if (header === "") return "the commit message is empty";
  if (GENERATED.test(header)) return null;
  const types = (options.types ?? STANDARD_TYPES).map((type) => type.toLowerCase());
  const { type } = parseMessage(header);
  if (type === null) {
    return `"${header}" is not a conventional commit; write it as "type(scope): subject", such as "fix(api): close the pool"`;
  }
  return types.includes(type)
    ? null
    : `unknown commit type "${type}"${didYouMean(type, types)}; use one of ${types.join(", ")}`;
}
