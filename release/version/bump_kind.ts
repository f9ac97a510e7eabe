import { baseText, isPrerelease, parseVersion, type Version } from "./version.ts";

/** The size of a bump. */
export type BumpKind = "major" | "minor" | "patch";

/** Strongest first, which is also the position of each in a version. */
export const BUMP_KINDS: readonly BumpKind[] = ["major", "minor", "patch"];

export function strongest(a: BumpKind, b: BumpKind): BumpKind {
  return BUMP_KINDS.indexOf(a) <= BUMP_KINDS.indexOf(b) ? a : b;
}

/** The stable version after a bump. A pre-release whose base is already that far keeps its base. */
export function raise(version: Version, kind: BumpKind): Version {
  const position = BUMP_KINDS.indexOf(kind);
  const reached = isPrerelease(version) &&
    version.release.slice(position + 1).every((number) => number === 0);
  const release = version.release.slice(0, 3).map((number, index) =>
    index < position ? number : index > position ? 0 : number + (reached ? 0 : 1)
  );
  return parseVersion(baseText({ epoch: version.epoch, release }))!;
}

/** The size of the step from one version to another. */
export function kindBetween(from: Version, to: Version): BumpKind {
  return BUMP_KINDS.find((_, index) => from.release[index] !== to.release[index]) ?? "patch";
}
