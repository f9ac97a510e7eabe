// How a repository merges, and so where in a message its conventional commits are.

import { type Dialect, headerOf, parseMessage, STANDARD_TYPES } from "../../history/commit.ts";
import type { ProjectSettings } from "../candidate.ts";
import type { Past, PastCommit } from "./past.ts";

const SAMPLE = 200;
const FEWEST_PLAIN = 20;
/** Where bots make most commits, the sample reaches back until it has so many others. */
const FEWEST_BY_PEOPLE = 50;
const LISTED_COMMIT = new RegExp(
  String.raw`^(?:[*-] | {4})(?:${STANDARD_TYPES.join("|")})(?:\(.+\))?!?: `,
  "m",
);

/** What people put before the type: an emoji or its code, a [label], or a ticket's number. */
const PREFIXES = [
  String.raw`(:\w+:|[^\x00-\x7f]+)`,
  String.raw`\[[^\]]+\]:?`,
  String.raw`[A-Z][A-Z0-9]+-\d+:?`,
];

export function messageSettings({ commits }: Past): ProjectSettings {
  const recent = commits.slice(0, SAMPLE);
  const merges = recent.filter(({ parents }) => parents.length > 1);
  const plain = recent.filter(({ parents }) => parents.length <= 1);
  const settings: ProjectSettings = {};

  const titled = merges.filter(({ message }) => isKnown(parseMessage(message, { isMerge: true })));
  if (titled.length > 0 && titled.length >= merges.length / 2) settings.merge_titles = true;

  // Where the titles are conventional, they were written to stand for all that they list.
  const squashes = plain.filter(({ message }) => LISTED_COMMIT.test(message));
  if (squashes.length > 0) {
    settings.squash_bodies = squashes.filter(isKnown).length < squashes.length / 2;
  }

  const prefixes = PREFIXES.filter((prefix) => {
    const hidden = plain.filter((commit) => !isKnown(commit) && isKnownAfter(prefix, commit));
    return hidden.length > 0 && hidden.length >= plain.length / 20;
  });
  if (prefixes.length > 0) settings.commit_prefix_pattern = prefixes.join("|");
  return settings;
}

/** Where few commits are conventional, the others must count, or nothing is ever released. */
export function plainMessageSettings(
  { commits }: Past,
  settings: ProjectSettings,
): ProjectSettings {
  // In any repository, bots write `fix(deps):` and quote the commits of what they update.
  const byPeople = asPlanned(commits, settings).filter(({ scope }) => !/^deps\b/.test(scope ?? ""));
  const recent = new Set(commits.slice(0, SAMPLE).map(({ sha }) => sha));
  const plain = byPeople.filter(({ sha }, index) => recent.has(sha) || index < FEWEST_BY_PEOPLE);
  const telling = plain.filter(({ type, message }) =>
    type === "feat" || type === "fix" || LISTED_COMMIT.test(message)
  );
  const unknown = plain.filter((commit) => !isKnown(commit));
  if (unknown.length < FEWEST_PLAIN || unknown.length <= 2 * telling.length) return {};
  // A type says little there: in "parser: accept tabs" it is a part of the project.
  return { unknown_commit_policy: "patch", bump_rules: { "*": "patch" } };
}

/** The commits as a plan reads them: after any prefix, and with a title for all that it merges. */
function asPlanned(commits: PastCommit[], settings: ProjectSettings): PastCommit[] {
  const dialect = dialectUnder(settings);
  const read = commits.map((commit) => ({
    ...commit,
    ...parseMessage(commit.message, { dialect, isMerge: commit.parents.length > 1 }),
  }));
  const titles = read.filter((commit) =>
    settings.merge_titles && commit.parents.length > 1 && isKnown(commit)
  );
  const parentsOf = new Map(commits.map(({ sha, parents }) => [sha, parents]));
  const covered = new Set(titles.flatMap((merge) => broughtBy(merge, parentsOf)));
  return read.filter((commit) =>
    commit.parents.length > 1 ? titles.includes(commit) : !covered.has(commit.sha)
  );
}

export function dialectUnder({ commit_prefix_pattern: prefix }: ProjectSettings): Dialect {
  return { types: new Set(STANDARD_TYPES), prefix: prefix ? new RegExp(prefix, "y") : undefined };
}

/** The ids of the commits that only the merged branch had. */
function broughtBy(
  { parents: [first, ...merged] }: PastCommit,
  parentsOf: Map<string, string[]>,
): string[] {
  const historyOf = (tips: string[]) => {
    const reached = new Set(tips);
    for (const sha of reached) for (const parent of parentsOf.get(sha) ?? []) reached.add(parent);
    return reached;
  };
  return [...historyOf(merged).difference(historyOf([first!]))];
}

function isKnown({ type }: Pick<PastCommit, "type">): boolean {
  return type !== null && STANDARD_TYPES.includes(type);
}

function isKnownAfter(prefix: string, { message }: PastCommit): boolean {
  const rest = headerOf(message).replace(new RegExp(`^(?:${prefix})`), "").trimStart();
  return isKnown(parseMessage(rest));
}
