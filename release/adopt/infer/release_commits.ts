// Recognises the commits that a repository's own releases are made in.

import { compilePythonRegex } from "../../base/python_regex.ts";
import { escapeRegExp } from "../../base/text.ts";
import { headerOf } from "../../history/commit.ts";
import type { Past } from "./past.ts";
import type { PastRelease } from "./releases.ts";

const OWN_PATTERN = String.raw`chore\(release\)`;

/** The subjects that release tools write. */
const KNOWN_PATTERNS = [
  String.raw`chore(\(.*\))?: (release|publish)\b`,
  String.raw`((chore|ci|build)(\(.*\))?: )?[Vv]ersion [Pp]ackages\b`,
  String.raw`(chore(\(.*\))?: )?[Pp]repare (for )?(the )?(next )?(release|development)`,
  String.raw`(chore(\(.*\))?: )?([Pp]repare|[Rr]elease) (\S+ )?v?\d+\.\d`,
  String.raw`(chore(\(.*\))?: )?([Vv]ersion bump|[Bb]ump (the )?versions?\b)`,
  String.raw`chore(\(.*\))?: v?\d+\.\d+\.\d`,
  String.raw`(release|bump)(\(.*\))?: `,
  String.raw`v?\d+\.\d+\.\d+\S*( \(#\d+\))?$`,
  String.raw`Publish$`,
  String.raw`\[maven-release-plugin\]`,
];

/** A `release_commit_pattern` for wharf's release commits and the repository's; none if it has none. */
export function releaseCommitPattern(
  past: Past,
  releases: PastRelease[],
  imported: string | undefined,
): string | undefined {
  const seen = releases.map(({ position, version }) => {
    // A tag on a merge stands for the branch's last commit, which comes next.
    const isMerge = past.commits[position]!.parents.length > 1;
    const { message } = past.commits[isMerge ? position + 1 : position] ?? past.commits[position]!;
    return { position, header: headerOf(message), version: version.text };
  });
  const patterns = [OWN_PATTERN, ...imported === undefined ? [] : [imported]];
  for (const pattern of [...KNOWN_PATTERNS, ...repeatedOpenings(seen)]) {
    const [known, candidate] = [patterns.join("|"), pattern]
      .map((source) => compilePythonRegex(`^(?:${source})`));
    if (seen.some(({ header }) => candidate!.test(header) && !known!.test(header))) {
      patterns.push(pattern);
    }
  }
  return patterns.length > 1 ? `^(${patterns.join("|")})` : undefined;
}

/** The words that stood before the released version in the subjects of two releases or more. */
function repeatedOpenings(seen: { position: number; header: string; version: string }[]): string[] {
  const openings = seen.flatMap(({ position, header, version }) => {
    const opening = /^(.{3,}?)v?\d+\.\d+\.\d/.exec(header)?.[1];
    return opening && header.includes(version) ? { position, opening } : [];
  });
  return [...Map.groupBy(openings, ({ opening }) => opening)]
    .filter(([, uses]) => new Set(uses.map(({ position }) => position)).size > 1)
    .slice(0, 3).map(([opening]) => String.raw`${escapeRegExp(opening)}v?\d+\.\d`);
}
