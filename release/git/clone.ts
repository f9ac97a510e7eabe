// What a clone leaves out. Git fetches each missing object of a partial clone when it first needs
// it, one request at a time, so we ask beforehand for all that a batch will need.

import { mayRead } from "../base/work_tree.ts";
import { lstatOf } from "./checkout_index.ts";
import type { Location } from "./repository.ts";
import { git, splitLines, tryGit } from "./run.ts";
import { GitSettings } from "./settings.ts";

export interface Clone {
  isSparse: boolean;
  /** Set in a partial clone. */
  promisor?: { remote: string; hasAllTrees: boolean };
}

const KEYS = String.raw`^(core\.sparsecheckout|extensions\.partialclone|` +
  String.raw`remote\..*\.(promisor|partialclonefilter))$`;

/** A repository's config has none of these words unless it sets one of the keys, or reads more files. */
const MAY_SET_KEYS = /sparse|promisor|partialclone|include|worktreeconfig/i;

export async function readClone(location: Location): Promise<Clone> {
  if (isPlainlyWhole(location)) return { isSparse: false };
  const { stdout } = await tryGit(location.top, ["config", "-z", "--get-regexp", KEYS]);
  const settings = new GitSettings(stdout);
  const promisorKey = settings.keys().find((key) =>
    key.endsWith(".promisor") && settings.isOn(key)
  );
  const remote = promisorKey?.slice("remote.".length, -".promisor".length) ??
    settings.get("extensions.partialclone");
  const isSparse = settings.isOn("core.sparsecheckout");
  if (remote === undefined) return { isSparse };
  const filter = settings.get(`remote.${remote}.partialclonefilter`) ?? "";
  return { isSparse, promisor: { remote, hasAllTrees: filter.startsWith("blob:") } };
}

/** Most clones leave nothing out, and two files show that for less than a git process costs. */
function isPlainlyWhole({ gitDir, commonDir }: Location): boolean {
  const [config, patterns] = [`${commonDir}/config`, `${gitDir}/info/sparse-checkout`];
  if (!mayRead(config) || !mayRead(patterns) || lstatOf(patterns)) return false;
  try {
    return !MAY_SET_KEYS.test(Deno.readTextFileSync(config));
  } catch {
    return false;
  }
}

/** The paths of the submodules, from the `.gitmodules` on disk or from HEAD's. */
export async function readSubmodulePaths(top: string, from: "disk" | "HEAD"): Promise<string[]> {
  const source = from === "disk" ? "--file=.gitmodules" : "--blob=HEAD:.gitmodules";
  const key = String.raw`^submodule\..*\.path$`;
  const { stdout } = await tryGit(top, ["config", source, "-z", "--get-regexp", key]);
  const settings = new GitSettings(stdout);
  return settings.keys().flatMap((name) => settings.get(name) ?? []);
}

/** Fetches, in one request, the directories that these commits have and the clone lacks. */
export async function prefetchTrees(
  top: string,
  { promisor }: Clone,
  shas: string[],
): Promise<void> {
  if (!promisor || promisor.hasAllTrees) return;
  await fetchMissing(top, promisor.remote, { shas, limits: ["--filter=blob:none"] });
}

/** Fetches, in two requests at most, what the clone lacks of some files at these commits. */
export async function prefetchFiles(
  top: string,
  clone: Clone,
  { shas, paths }: { shas: string[]; paths: string[] },
): Promise<void> {
  if (!clone.promisor) return;
  await prefetchTrees(top, clone, shas);
  // The paths follow the commits on standard input, where any number of them fits.
  const pathspecs = paths.filter((path) => !path.includes("\n")).map((path) => `:(literal)${path}`);
  await fetchMissing(top, clone.promisor.remote, {
    shas: shas.map((sha) => `${sha}^{tree}`),
    pathspecs,
  });
}

async function fetchMissing(
  top: string,
  remote: string,
  { shas, limits = [], pathspecs = [] }: {
    shas: string[];
    limits?: string[];
    pathspecs?: string[];
  },
): Promise<void> {
  if (shas.length === 0) return;
  const list = ["rev-list", "--objects", "--no-walk", "--no-object-names", "--missing=print"];
  const objects = await git(top, [...list, ...limits, "--stdin"], {
    input: `${[...shas, "--", ...pathspecs].join("\n")}\n`,
  });
  const missing = splitLines(objects).filter((line) => line.startsWith("?"));
  if (missing.length === 0) return;
  // This is the request that git makes for one object. If it fails, git will try that, and say why.
  await tryGit(top, [
    "-c",
    "fetch.negotiationAlgorithm=noop",
    "fetch",
    "--quiet",
    "--no-tags",
    "--no-write-fetch-head",
    "--no-auto-gc",
    "--recurse-submodules=no",
    "--filter=blob:none",
    "--stdin",
    "--end-of-options",
    remote,
  ], { input: missing.map((line) => `${line.slice(1)}\n`).join("") });
}
