// One type for the versions of both schemes. Their own rules are in semver.ts and pep440.ts.

import {
  canonicalLabel,
  compareLabels,
  comparePostAndDev,
  parsePep440,
  pep440Suffix,
} from "./pep440.ts";
import { compareSemVer, parseSemVer } from "./semver.ts";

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

/** Each part starts with a letter, so that the counter after it can be told apart. */
export const PRERELEASE_LABEL = /^[A-Za-z][A-Za-z0-9-]*(\.[A-Za-z][A-Za-z0-9-]*)*$/;

/** The scheme decides a text that both can read: `1.0.0-r1` is a pre-release, or a post-release. */
export function parseVersion(
  written: string,
  scheme: VersionScheme = "semver",
): Version | undefined {
  const text = written.replace(/^v/i, "");
  // "-label.N" is how wharf writes SemVer, even where PEP 440 would read the label as "post".
  const triesSemVerFirst = scheme === "semver" || /-.*\.\d+$/.test(text);
  const version = triesSemVerFirst
    ? parseSemVer(text) ?? parsePep440(text)
    : parsePep440(text) ?? parseSemVer(text);
  return version?.release.every(Number.isSafeInteger) ? version : undefined;
}

export function isPrerelease(version: Version): boolean {
  return version.pre.length > 0;
}

/** A version such as 1.3.0-SNAPSHOT, which a file holds between releases. */
export function isInDevelopment(version: Version): boolean {
  return isPrerelease(version) && /^(snapshot|dev|development)$/i.test(labelOf(version).label);
}

/** A pre-release that was given out, as Dart's 1.0.0-dev.2 is and a 1.0.0-SNAPSHOT is not. */
export function isRunningPrerelease(version: Version): boolean {
  const isNumberedDev = /-dev\.\d+$/.test(version.text);
  return isPrerelease(version) && (isNumberedDev || !isInDevelopment(version));
}

/** The stable version that a pre-release leads to, as text. */
export function baseText({ epoch, release }: Pick<Version, "epoch" | "release">): string {
  return `${epoch > 0 ? `${epoch}!` : ""}${release.join(".")}`;
}

/** The stable version that a pre-release leads to. */
export function stableOf(version: Version): Version {
  return parseVersion(baseText(version))!;
}

/** `rc` and 2, for 1.3.0-rc.2 and for 1.3.0-rc2. The counter is 0 where none is written. */
export function labelOf({ pre }: Version): { label: string; counter: number } {
  const last = pre.at(-1);
  if (typeof last === "number") return { label: pre.slice(0, -1).join("."), counter: last };
  const [, label = pre.join("."), counter = 0] = /^([a-z]+)-?(\d+)$/i.exec(pre.join(".")) ?? [];
  return { label, counter: Number(counter) };
}

/** To SemVer, `rc` and `preview` are two labels. To PEP 440 they are one. */
export function isSameLabel(a: string, b: string, scheme: VersionScheme): boolean {
  return scheme === "pep440" ? canonicalLabel(a) === canonicalLabel(b) : a === b;
}

/** The text after the base version, or undefined for a label that the scheme cannot write. */
export function prereleaseSuffix(
  label: string,
  counter: number,
  scheme: VersionScheme,
): string | undefined {
  if (scheme === "pep440") return pep440Suffix(label, counter);
  // 1.3.0-0 is a pre-release with no label.
  return label === "" ? `-${counter}` : `-${label}.${counter}`;
}

/** The version as the scheme writes it, or undefined where the scheme has no way to. */
export function formatVersion(version: Version, scheme: VersionScheme): string | undefined {
  if (!isPrerelease(version)) return baseText(version);
  if (scheme === "semver") return `${baseText(version)}-${version.pre.join(".")}`;
  const { label, counter } = labelOf(version);
  const suffix = pep440Suffix(label, counter);
  return suffix && baseText(version) + suffix;
}

/** Orders by epoch and numbers alone, so a pre-release equals the version that it leads to. */
export function compareBases(a: Version, b: Version): number {
  let order = a.epoch - b.epoch;
  for (let i = 0; order === 0 && i < Math.max(a.release.length, b.release.length); i++) {
    order = (a.release[i] ?? 0) - (b.release[i] ?? 0);
  }
  return order;
}

export function compareVersions(a: Version, b: Version, scheme: VersionScheme = "semver"): number {
  return compareBases(a, b) || comparePrereleases(a, b, scheme) || comparePostAndDev(a, b);
}

/** The 4 of 0.1.3+4. It has no part in the order of versions. */
export function buildNumberOf({ text }: Version): number | undefined {
  const digits = /\+(\d+)$/.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Whether a version names this release. A build number counts only where the release has one. */
export function namesRelease(version: Version, release: Version): boolean {
  const build = buildNumberOf(release);
  return compareVersions(version, release) === 0 &&
    (build === undefined || build === buildNumberOf(version));
}

/** Undefined when there is none. */
export function highestOf(versions: Version[]): Version | undefined {
  return versions.toSorted((a, b) => compareVersions(b, a))[0];
}

/** For two versions with the same base. */
function comparePrereleases(a: Version, b: Version, scheme: VersionScheme): number {
  // Both schemes put a pre-release before its final version.
  if (scheme === "semver" || !isPrerelease(a) || !isPrerelease(b)) return compareSemVer(a, b);
  const [first, second] = [labelOf(a), labelOf(b)];
  return compareLabels(first.label, second.label) || first.counter - second.counter;
}
