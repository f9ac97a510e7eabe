import { ReleaseError } from "../base/errors.ts";
import { configValue } from "./repository.ts";
import { git, gitFailure, splitLines, tryGit } from "./run.ts";

export interface PushTarget {
  remote: string;
  /** The remote's branch, in full; null on a detached HEAD. */
  branch: string | null;
}

/** Where `git push` would send this branch. */
export async function findPushTarget(top: string, branch: string | null): Promise<PushTarget> {
  const ofBranch = (key: string) =>
    branch ? configValue(top, `branch.${branch.slice("refs/heads/".length)}.${key}`) : undefined;
  const [pushRemote, pushDefault, tracked, upstream, mode, names] = await Promise.all([
    ofBranch("pushRemote"),
    configValue(top, "remote.pushDefault"),
    ofBranch("remote"),
    ofBranch("merge"),
    configValue(top, "push.default"),
    git(top, ["remote"]).then(splitLines),
  ]);
  const remote = [pushRemote, pushDefault, tracked].find((name) => name && name !== ".") ??
    (names.length === 1 ? names[0] : names.find((name) => name === "origin"));
  if (!remote) {
    throw new ReleaseError("repository_not_ready", "there is no remote to push to", {
      remedy: "add one with `git remote add origin URL`, or leave out --push",
    });
  }
  const followsUpstream = remote === tracked && (mode === "upstream" || mode === "tracking");
  return { remote, branch: followsUpstream ? upstream ?? branch : branch };
}

/** Asks the remote what its branches and tags finally point at, by their full names. */
export async function readRemoteRefs(
  top: string,
  remote: string,
  signal?: AbortSignal,
): Promise<Map<string, string>> {
  // A remote may be pushed to at another address than it is fetched from.
  const pushUrl = await tryGit(top, ["remote", "get-url", "--push", "--", remote]);
  const url = pushUrl.code === 0 ? pushUrl.stdout.trim() : remote;
  const output = await git(top, ["ls-remote", "--heads", "--tags", "--", url], { signal });
  return new Map(
    splitLines(output).map((line) => {
      const [sha, name] = line.split("\t") as [string, string];
      return [name.replace("^{}", ""), sha];
    }),
  );
}

/** Pushes all refspecs or none. `refused` tells a clear no from a failure that leaves it open. */
export async function pushAtomically(
  top: string,
  refspecs: string[],
  { remote, signal }: { remote: string; signal: AbortSignal },
): Promise<{ error: ReleaseError; refused: boolean } | undefined> {
  const args = ["push", "--atomic", "--porcelain", "--no-follow-tags", "--", remote, ...refspecs];
  const result = await tryGit(top, args, { signal });
  if (result.code === 0) return undefined;
  return { error: gitFailure(args, result), refused: /^!\t.*rejected\]/m.test(result.stdout) };
}
