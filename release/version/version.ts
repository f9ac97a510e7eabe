import { compareText } from "../base/text.ts";

/** How a component writes its pre-releases: `1.3.0-rc.1` or `1.3.0rc1`. */
export type VersionScheme = "semver" | "pep440";

/** A version in either scheme. Both spellings are always read; the scheme decides what is written. */
export interface Version {
  /** As written, without a leading "v". */
  readonly text: string;
  readonly epoch: number;
  /** At least three numbers. */
  readonly release: readonly number[];
  /** SemVer identifiers: `["rc", 1]`. Empty for a stable version. */
  readonly pre: readonly (string | number)[];
  readonly post?: number;
  /** The `.devN` after a pre- or post-release. On its own it is the label "dev". */
  readonly dev?: number;
}

const PEP_440 =
  /^(?:(\d+)!)?(\d+(?:\.\d+)*)(?:[-_.]?(alpha|a|beta|b|preview|pre|c|rc)[-_.]?(\d+)?)?(?:[-_.]?(?:post|rev|r)[-_.]?(\d+))?(?:[-_.]?(dev)[-_.]?(\d+)?)?(?:\+[\w.-]+)?$/i;
const SEMVER = /^(\d+\.\d+\.\d+)-([\da-z-]+(?:\.[\da-z-]+)*)(?:\+[\w.-]+)?$/i;

const LABEL_ALIASES = new Map([
  ["a", "alpha"],
  ["b", "beta"],
  ["c", "rc"],
  ["pre", "rc"],
  ["preview", "rc"],
]);
const PEP_440_LABELS = new Map([["alpha", "a"], ["beta", "b"], ["rc", "rc"], ["dev", ".dev"]]);

export function parseVersion(written: string): Version | undefined {
  const text = written.replace(/^v/i, "");
  // "-label.N" is how we write SemVer, even where PEP 440 would read the label as "post".
  const version = (/-.*\.\d+$/.test(text) ? parseSemverPrerelease(text) : undefined) ??
    parsePep440(text) ?? parseSemverPrerelease(text);
  return version?.release.every(Number.isSafeInteger) ? version : undefined;
}

function parsePep440(text: string): Version | undefined {
  const match = PEP_440.exec(text);
  if (!match) return undefined;
  const [, epoch, numbers, label, counter, post, dev, devCounter] = match;
  const release = numbers!.split(".").map(Number);
  while (release.length < 3) release.push(0);
  const base = { text, epoch: Number(epoch ?? 0), release };
  if (dev && !label && !post) return { ...base, pre: ["dev", Number(devCounter ?? 0)] };
  return {
    ...base,
    pre: label ? [label, Number(counter ?? 0)] : [],
    post: post ? Number(post) : undefined,
    dev: dev ? Number(devCounter ?? 0) : undefined,
  };
}

function parseSemverPrerelease(text: string): Version | undefined {
  const match = SEMVER.exec(text);
  if (!match) return undefined;
  const pre = match[2]!.split(".").map((id) => /^\d+$/.test(id) ? Number(id) : id);
  return { text, epoch: 0, release: match[1]!.split(".").map(Number), pre };
}

export function isPrerelease(version: Version): boolean {
  return version.pre.length > 0;
}

/** The stable version that a pre-release leads to, as text. */
export function baseText({ epoch, release }: Pick<Version, "epoch" | "release">): string {
  return `${epoch > 0 ? `${epoch}!` : ""}${release.join(".")}`;
}

/** One name for the labels that mean the same: a and alpha, b and beta, c, pre, preview and rc. */
export function canonicalLabel(label: string): string {
  const lower = label.toLowerCase();
  return LABEL_ALIASES.get(lower) ?? lower;
}

/** `rc` and 2 for 1.3.0-rc.2. The counter is 0 where none is written. */
export function labelOf({ pre }: Version): { label: string; counter: number } {
  const last = pre.at(-1);
  const counted = typeof last === "number";
  const label = canonicalLabel((counted ? pre.slice(0, -1) : pre).join("."));
  return { label, counter: counted ? last : 0 };
}

/** The text after the base version, or undefined for a label that the scheme cannot write. */
export function prereleaseSuffix(
  label: string,
  counter: number,
  scheme: VersionScheme,
): string | undefined {
  if (scheme === "semver") return `-${label}.${counter}`;
  const short = PEP_440_LABELS.get(canonicalLabel(label));
  return short && `${short}${counter}`;
}

/** The version as the scheme writes it, or undefined where the scheme has no way to. */
export function formatVersion(version: Version, scheme: VersionScheme): string | undefined {
  if (!isPrerelease(version)) return baseText(version);
  if (scheme === "semver") return `${baseText(version)}-${version.pre.join(".")}`;
  const { label, counter } = labelOf(version);
  const suffix = prereleaseSuffix(label, counter, scheme);
  return suffix && baseText(version) + suffix;
}

export function compareBases(a: Version, b: Version): number {
  let order = a.epoch - b.epoch;
  for (let i = 0; order === 0 && i < Math.max(a.release.length, b.release.length); i++) {
    order = (a.release[i] ?? 0) - (b.release[i] ?? 0);
  }
  return order;
}

export function compareVersions(a: Version, b: Version, scheme: VersionScheme = "semver"): number {
  return compareBases(a, b) || comparePrereleases(a, b, scheme) ||
    (a.post ?? -1) - (b.post ?? -1) ||
    (a.dev ?? Number.MAX_SAFE_INTEGER) - (b.dev ?? Number.MAX_SAFE_INTEGER);
}

function comparePrereleases(a: Version, b: Version, scheme: VersionScheme): number {
  if (!isPrerelease(a) || !isPrerelease(b)) return b.pre.length - a.pre.length;
  // PEP 440 puts dev before alpha; SemVer orders labels by the alphabet.
  const rank = (id: string) => scheme === "pep440" && id === "dev" ? "" : canonicalLabel(id);
  for (let i = 0; i < Math.min(a.pre.length, b.pre.length); i++) {
    const [x, y] = [a.pre[i]!, b.pre[i]!];
    const order = typeof x === "number"
      ? (typeof y === "number" ? x - y : -1)
      : (typeof y === "number" ? 1 : compareText(rank(x), rank(y)));
    if (order !== 0) return order;
  }
  return a.pre.length - b.pre.length;
}
