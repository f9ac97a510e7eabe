// Questions to a remote. They go to the addresses that it is pushed to, which may be several, and
// need not be the one that it is fetched from.

import { isAncestor, resolveCommit } from "./repository.ts";
import { git, splitLines } from "./run.ts";
import type { GitSettings } from "./settings.ts";

export interface PushAddress {
  remote: string;
  url: string;
  /** Whether the remote is also fetched from there. */
  isFetched: boolean;
}

/** An exit code of `git remote`. */
const NO_SUCH_REMOTE = 2;

export async function pushAddressesOf(
  top: string,
  remote: string,
  settings: GitSettings,
): Promise<PushAddress[]> {
  const url = plainUrlOf(remote, settings);
  if (url !== undefined) return [{ remote, url, isFetched: true }];
  const [pushUrls, fetchUrl] = await Promise.all([
    git(top, ["remote", "get-url", "--push", "--all", "--", remote], { accept: [NO_SUCH_REMOTE] })
      .then(splitLines),
    git(top, ["ls-remote", "--get-url", "--", remote]).then((output) => output.trim()),
  ]);
  // A branch may give a URL in place of a remote's name.
  const urls = pushUrls.length > 0 ? pushUrls : [fetchUrl];
  return urls.map((url) => ({ remote, url, isFetched: url === fetchUrl }));
}

/** A remote's URL, where it has only one and no setting can rewrite it. Else git must be asked. */
function plainUrlOf(remote: string, settings: GitSettings): string | undefined {
  const [url, ...others] = settings.all(`remote.${remote}.url`);
  const hasOthers = others.length > 0 || settings.all(`remote.${remote}.pushurl`).length > 0;
  const mayBeRewritten = settings.keys().some((key) => key.startsWith("url."));
  return url && !hasOthers && !mayBeRewritten ? url : undefined;
}

/** What the branches and tags at one address finally point at, by their full names. */
export async function readRefsAt(
  top: string,
  address: PushAddress,
  signal?: AbortSignal,
): Promise<Map<string, string>> {
  const output = await gitAt(top, address, { command: ["ls-remote", "--heads", "--tags"], signal });
  return new Map(
    splitLines(output).map((line) => {
      const [sha, name] = line.split("\t") as [string, string];
      // An annotated tag's commit follows it, as NAME^{}.
      return [name.replace("^{}", ""), sha];
    }),
  );
}

/** The refs at all of a remote's addresses together. Where two differ, the first one counts. */
export async function readRemoteRefs(
  top: string,
  addresses: PushAddress[],
  signal?: AbortSignal,
): Promise<Map<string, string>> {
  let refs = new Map<string, string>();
  // One at a time, since each may ask for a password.
  for (const address of addresses) {
    refs = new Map([...await readRefsAt(top, address, signal), ...refs]);
  }
  return refs;
}

/** Whether a branch at an address, which is at `tip`, has a commit in its history. */
export async function branchHasCommit(
  top: string,
  address: PushAddress,
  { branch, tip, commit, signal }: {
    branch: string;
    tip: string;
    commit: string;
    signal: AbortSignal;
  },
): Promise<boolean> {
  if (await resolveCommit(top, tip) === undefined) {
    // Somebody else has pushed. This fetches their commits, and changes no ref.
    const command = [
      "fetch",
      "--quiet",
      "--refmap=",
      "--no-tags",
      "--no-prune",
      "--no-write-fetch-head",
      "--no-recurse-submodules",
    ];
    await gitAt(top, address, { command, refs: [branch], signal });
  }
  return await isAncestor(top, commit, tip);
}

function gitAt(
  top: string,
  { remote, url, isFetched }: PushAddress,
  { command, refs = [], signal }: { command: string[]; refs?: string[]; signal?: AbortSignal },
): Promise<string> {
  // By its name where that leads there, so that the remote's own settings, such as a proxy, apply.
  if (isFetched) return git(top, [...command, "--", remote, ...refs], { signal });
  // Git has rewritten this URL already, and would do so again. It rewrites an alias only once.
  const alias = "wharf-push-url";
  const rule = `--config-env=url.${url}.insteadOf=WHARF_URL_ALIAS`;
  return git(top, [rule, ...command, "--", alias, ...refs], {
    signal,
    env: { WHARF_URL_ALIAS: alias },
  });
}
