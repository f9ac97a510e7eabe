// How one project's commit messages are read.

import { compilePythonRegex } from "../base/python_regex.ts";
import type { Config } from "../config/types.ts";
import {
  type Commit,
  type Dialect,
  LONGEST_PREFIX,
  parseTitled,
  STANDARD_TYPES,
} from "./commit.ts";
import { titleOf } from "./host_messages.ts";
import { isRevert } from "./revert_forms.ts";

/** The start of a conventional header, anywhere in a line. */
const TYPE_IN_LINE = /(?<![\p{L}\d])[\p{L}][\p{L}\d]*(?:\([^()]+\))?!?: /gu;
const AFTER_TYPE = /[(!:]/;
/** These quote another commit's header. */
const QUOTES_HEADER = /^(?:fixup|squash|amend)! /;

export function dialectOf({ project, components }: Config): Dialect {
  const ruled = [project, ...components].flatMap(({ bump_rules }) => Object.keys(bump_rules));
  const pattern = project.commit_prefix_pattern;
  return {
    types: new Set([...STANDARD_TYPES, ...ruled, ...project.breaking_only_types ?? []]),
    prefix: pattern === undefined ? undefined : compilePythonRegex(pattern, "y"),
  };
}

/** The commit as it would be read if the text before its type were allowed there. */
export function behindPrefix(commit: Commit, dialect: Dialect): Commit | undefined {
  if (commit.type !== null && dialect.types.has(commit.type)) return undefined;
  const title = titleOf(commit.message);
  // This spares most runs the compiling of TYPE_IN_LINE, which takes milliseconds.
  const namesType = title.includes(": ") &&
    title.toLowerCase().split(AFTER_TYPE).slice(0, -1).some((part) =>
      [...dialect.types].some((type) => part.endsWith(type))
    );
  if (!namesType || QUOTES_HEADER.test(title) || isRevert(commit)) return undefined;
  for (const { index } of title.slice(0, LONGEST_PREFIX).matchAll(TYPE_IN_LINE)) {
    const message = parseTitled(title.slice(index), commit.message, { types: dialect.types });
    if (message && dialect.types.has(message.type!)) return { ...commit, ...message };
  }
  return undefined;
}
