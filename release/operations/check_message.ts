import { didYouMean } from "../../text/did_you_mean.ts";
import { compilePythonRegex } from "../base/python_regex.ts";
import { OTHER_SPACE_AFTER_COLON, parseMessage, STANDARD_TYPES } from "../history/commit.ts";
import { GIT_SQUASH_HEADER, headerOf, titleOf } from "../history/host_messages.ts";

/** What a project allows in a commit message. `commitRulesOf` reads them from a config. */
export interface CommitRules {
  /** The types to allow; by default the usual ones, such as `feat`. `"*"` allows every type. */
  types?: readonly string[];
  /** A Python regex for text that may stand before the type, as `commit_prefix_pattern` is. */
  prefixPattern?: string;
  /** A Python regex for the headers of release commits, which need no type. */
  releasePattern?: string;
  /** What starts git's comments; by default `#`. */
  commentPrefix?: string;
}

/** Headers that git writes itself, and Gitea's for a revert. */
const GENERATED = /^(Merge |Revert |Reapply "|fixup!|squash!|amend!|revert [0-9a-f]{7,64}$)/;
/** `git commit --verbose` shows the diff below a comment with this text. */
const SCISSORS = " ------------------------ >8 ------------------------";
/** As in `bump_rules`. It is repeated here so that a commit hook loads no code of the config. */
const ANY_TYPE = "*";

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
export function checkCommitMessage(message: string, rules: CommitRules = {}): string | null {
  const text = withoutComments(message, rules.commentPrefix ?? "#");
  const [header, title] = [headerOf(text), titleOf(text)];
  if (header === "") return "the commit message is empty";
  if (GENERATED.test(header) || GENERATED.test(title) || header === GIT_SQUASH_HEADER) return null;
  const isRelease = [header, title].some((line) => atStart(rules.releasePattern)?.test(line));
  if (isRelease) return null;

  const allowed = (rules.types ?? STANDARD_TYPES).map((type) => type.toLowerCase());
  const dialect = { types: new Set(allowed), prefix: atStart(rules.prefixPattern) };
  const { type } = parseMessage(text, { dialect });
  if (type === null && OTHER_SPACE_AFTER_COLON.test(title)) {
    return `"${title}" has a tab or a special space after its colon; type a plain space there`;
  }
  if (type === null) {
    return `"${title}" is not a conventional commit; write it as "type(scope): subject", such as ` +
      '"fix(api): close the pool"';
  }
  if (allowed.includes(type) || allowed.includes(ANY_TYPE)) return null;
  const hint = didYouMean(type, allowed);
  return `unknown commit type "${type}"${hint}; use one of ${allowed.join(", ")}`;
}

/** A commit-msg hook sees git's comments, which are stripped only afterwards. */
function withoutComments(message: string, commentPrefix: string): string {
  const [aboveDiff] = message.split(commentPrefix + SCISSORS, 1);
  return aboveDiff!.split("\n").filter((line) => !line.trimStart().startsWith(commentPrefix))
    .join("\n");
}

function atStart(pattern: string | undefined): RegExp | undefined {
  return pattern === undefined ? undefined : compilePythonRegex(pattern, "y");
}
