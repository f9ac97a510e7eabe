// Which version of a tool a repository uses, where its defaults have changed.

import type { Tree } from "../../ecosystems/common/tree.ts";

/** From the range that the top package.json, or pnpm's catalog, has for an npm package. */
export function majorVersionOf({ manifests }: Tree, name: string): number | undefined {
  const top = manifests.get("package.json");
  return [
    top?.string("devDependencies", name),
    top?.string("dependencies", name),
    manifests.get("pnpm-workspace.yaml")?.string("catalog", name),
  ].map((range) => lowestIn(range)?.major).find((major) => major !== undefined);
}

/** The version that a range such as `^7.1.0` starts at. */
export function lowestIn(range: string | undefined): { major: number; minor: number } | undefined {
  const [, major, minor = 0] = /^[\^~>= ]*(\d+)(?:\.(\d+))?/.exec(range ?? "") ?? [];
  return major === undefined ? undefined : { major: Number(major), minor: Number(minor) };
}
