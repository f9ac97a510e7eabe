import semver from "semver";

export type SemVer = { readonly major: number; readonly minor: number; readonly patch: number };
export type Range = object;

export function tryParse(value: string): SemVer | undefined {
  return semver.parse(value) ?? undefined;
}

export function tryParseRange(value: string): Range | undefined {
  return semver.validRange(value) === null ? undefined : new semver.Range(value);
}

export function satisfies(version: SemVer, range: Range): boolean {
  return semver.satisfies(version, range);
}
