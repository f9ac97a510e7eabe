// The `[[package]]` tables, which uv, Poetry and PDM have in common.

import { dirName } from "../../../base/paths.ts";
import { parsePep440, pep440Suffix } from "../../../version/pep440.ts";
import { type Clause, parseRange } from "../../common/clauses.ts";
import type { ManifestChanges } from "../../common/locks/changes.ts";
import type { LockContext } from "../../common/locks/format.ts";
import { type Locked, needsOf, type RangedNeed } from "../../common/locks/needs.ts";
import type { Place } from "../../common/locks/outline.ts";
import type { Manifests } from "../../common/manifest.ts";
import { normalizePythonName, PYTHON_FILES, PYTHON_MANIFESTS } from "../manifest.ts";

export interface LockedPackage extends Locked {
  place: Place;
  /** In its normal spelling. */
  name: string;
  directory: string | undefined;
}

/** What a plugin that takes the version from git leaves in the manifest. */
const PLACEHOLDER = /^0(?:\.0)*$/;

/**
 * The lock file's packages; none if the release changes no project that it is made from. Otherwise
 * a local package that was behind before the release catches up too.
 */
export function lockedPackages(
  { outline, changes, home }: LockContext,
  directoryOf: (place: Place) => string | undefined,
): LockedPackage[] {
  const places = outline.root.items("package");
  const changed = new Set(changes.pathsNamed(PYTHON_FILES).map(dirName));
  const directories = [home, ...places.flatMap((place) => directoryOf(place) ?? [])];
  if (!directories.some((directory) => changed.has(directory))) return [];
  return places.map((place) => {
    const directory = directoryOf(place);
    const locked = place.string("version") ?? "";
    const written = directory === undefined ? undefined : versionIn(directory, changes.after);
    const differs = written !== undefined && !PLACEHOLDER.test(written) &&
      normalVersion(written) !== normalVersion(locked);
    const name = normalizePythonName(place.string("name") ?? "");
    const isLocal = directory !== undefined;
    return { place, name, directory, isLocal, locked, next: differs ? written : locked };
  });
}

function versionIn(directory: string, manifests: Manifests): string | undefined {
  for (const manifest of manifests.within(directory, PYTHON_FILES)) {
    const version = PYTHON_MANIFESTS.packageOf(manifest, manifests)?.version;
    if (version) return version.manifest.string(...version.path);
  }
}

/** The ranges of the project in a directory, by normal names. What builds it is not locked. */
export function needsIn(directory: string, changes: ManifestChanges): RangedNeed[] {
  return changes.after.within(directory, PYTHON_FILES)
    .flatMap((manifest) => needsOf(manifest, PYTHON_MANIFESTS, changes))
    .filter(({ mention }) => mention.range!.path[0] !== "build-system")
    .map((need) => ({
      ...need,
      name: normalizePythonName(need.name),
      to: need.to.trim(),
      from: need.from.trim(),
    }));
}

/** As PEP 440 spells it: `1.2.0-rc.1` is `1.2.0rc1`. */
export function normalVersion(text: string): string {
  const [, numbers, local = ""] = /^v?((?:\d+!)?\d+(?:\.\d+)*)[^+]*(.*)$/is.exec(text) ?? [];
  const version = parsePep440(text.replace(/^v/i, ""));
  if (!version) return text;
  const [label, counter] = version.pre;
  const pre = label === undefined ? "" : pep440Suffix(String(label), Number(counter));
  const post = version.post === undefined ? "" : `.post${version.post}`;
  const dev = version.dev === undefined ? "" : `.dev${version.dev}`;
  return `${numbers}${pre}${post}${dev}${local}`;
}

/** The one clause of a range, which is all that a release rewrites, and its version. */
export function loneClause(range: string): (Clause & { version: string }) | undefined {
  const [clause, ...others] = parseRange(range, { scheme: "pep440", bare: "=" })?.flat() ?? [];
  if (!clause || others.length > 0) return undefined;
  return { ...clause, version: normalVersion(range.slice(clause.start, clause.end)) };
}
