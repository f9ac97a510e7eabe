// Reads a remote's refs, and replaces some of them only if nobody else has moved them since.

import { ReleaseError } from "../base/errors.ts";
import { lacksAtomicPushes } from "./push.ts";
import { pushAddressesOf } from "./remote.ts";
import { git, gitFailure, splitLines, tryGit } from "./run.ts";
import type { GitSettings } from "./settings.ts";

/** A remote, as one command talks to it. */
export interface Connection {
  top: string;
  remote: string;
  /** The first address that it is pushed to. */
  url: string;
  /** What git is given to read from that address. */
  source: string;
  signal: AbortSignal | undefined;
}

export interface LeasedUpdate {
  /** Its full name on the remote. */
  ref: string;
  commit: string;
  /** Where it must be now. Undefined if it must not exist. */
  expected: string | undefined;
}

/** Bounds each exchange with the remote. */
const EXCHANGE_MS = 15 * 60_000;

const FETCH_ALONE = [
  "fetch",
  "--quiet",
  "--refmap=",
  "--no-tags",
  "--no-prune",
  "--no-write-fetch-head",
  "--no-recurse-submodules",
  "--stdin",
];

export async function connectRemote(
  top: string,
  remote: string,
  settings: GitSettings,
  signal?: AbortSignal,
): Promise<Connection> {
  const { url, isFetched } = (await pushAddressesOf(top, remote, settings))[0]!;
  return { top, remote, url, source: isFetched ? remote : url, signal };
}

/** What the refs below these prefixes finally point at, by their full names. */
export async function listRemoteRefs(
  connection: Connection,
  prefixes: string[],
): Promise<Map<string, string>> {
  const { top, source } = connection;
  const patterns = prefixes.map((prefix) => `${prefix}*`);
  const output = await git(top, ["ls-remote", "--", source, ...patterns], {
    signal: boundedSignal(connection),
  });
  const refs = splitLines(output).map((line): [string, string] => {
    const [sha, name] = line.split("\t") as [string, string];
    // An annotated tag's commit follows it, as NAME^{}.
    return [name.replace("^{}", ""), sha];
  });
  // Git matches a pattern at any slash in a name.
  return new Map(refs.filter(([name]) => prefixes.some((prefix) => name.startsWith(prefix))));
}

/** A refspec that is a name alone gets that ref's commits, and changes no ref here. */
export async function fetchRefs(connection: Connection, refspecs: string[]): Promise<void> {
  if (refspecs.length === 0) return;
  await git(connection.top, [...FETCH_ALONE, "--", connection.source], {
    input: `${refspecs.join("\n")}\n`,
    signal: boundedSignal(connection),
  });
}

/** Those of these commits that the repository does not have. */
export async function missingAmong(top: string, commits: string[]): Promise<Set<string>> {
  if (commits.length === 0) return new Set();
  const input = commits.map((commit) => `${commit}\n`).join("");
  const lines = splitLines(await git(top, ["cat-file", "--batch-check"], { input }));
  return new Set(lines.flatMap((line) => /^(\w+) missing$/.exec(line)?.[1] ?? []));
}

/** Whether one of the tips has the commit in its history. A tip that is not here has not. */
export async function isReachedBy(top: string, commit: string, tips: string[]): Promise<boolean> {
  const input = [commit, ...tips.map((tip) => `^${tip}`)].join("\n") + "\n";
  const args = ["rev-list", "--max-count=1", "--ignore-missing", "--stdin"];
  return await git(top, args, { input }) === "";
}

/**
 * Makes all the updates or none, and throws if the remote cannot promise that. Returns git's
 * complaint, which a lost reply can cause too.
 */
export async function pushWithLeases(
  connection: Connection,
  updates: LeasedUpdate[],
): Promise<ReleaseError | undefined> {
  const { top, remote } = connection;
  const args = [
    ...["-c", `remote.${remote}.mirror=false`, "push", "--atomic", "--porcelain"],
    ...["--no-follow-tags", "--recurse-submodules=no"],
    ...updates.map(({ ref, expected = "" }) => `--force-with-lease=${ref}:${expected}`),
    ...["--", remote, ...updates.map(({ ref, commit }) => `${commit}:${ref}`)],
  ];
  const result = await tryGit(top, args, { signal: boundedSignal(connection) });
  if (result.code === 0) return undefined;
  if (!lacksAtomicPushes(result)) return gitFailure(["push"], result);
  const refs = updates.map(({ ref }) => ref).join(" and ");
  throw new ReleaseError(
    "git_failed",
    `${refs} must change together, and the remote has no atomic pushes`,
    {
      remedy:
        "turn on receive.advertiseAtomic there, or release with `wharf bump --commit --tag --push`",
    },
  );
}

export function boundedSignal({ signal }: Connection): AbortSignal {
  return AbortSignal.any([AbortSignal.timeout(EXCHANGE_MS), ...signal ? [signal] : []]);
}
