import { type Found, foundPackages } from "../common/found.ts";
import { onlyFile } from "../common/groups.ts";
import type { Manifest } from "../common/manifest.ts";
import { namedTags } from "../common/tags.ts";
import type { Tree } from "../common/tree.ts";
import type { Ecosystem } from "../ecosystem.ts";
import { DART_MANIFESTS } from "./manifest.ts";

const SOURCES = [
  "lib",
  "bin",
  "test",
  "assets",
  "android",
  "ios",
  "linux",
  "macos",
  "web",
  "windows",
];

export const DART: Ecosystem = {
  name: "dart",
  nameSuffix: "-dart",
  manifests: DART_MANIFESTS,
  lockFormats: async () => [(await import("./lock.ts")).PUB_LOCK],
  tagFormat: namedTags("-v"),
  find: (tree) => foundIn(tree.manifestsNamed(DART_MANIFESTS.fileNames), tree),
  packageAt: (tree, directory) =>
    foundIn(tree.manifests.within(directory, DART_MANIFESTS.fileNames), tree)[0],
};

function foundIn(manifests: Manifest[], tree: Tree): Found[] {
  const sources = tree.present(...SOURCES.map((directory) => `${directory}/**`));
  const rootPaths = [...sources, ...DART_MANIFESTS.fileNames.map(onlyFile)];
  return foundPackages(tree, manifests, { reader: DART_MANIFESTS, rootPaths }).map((found) => {
    // Pub shows the example/ directory of a package as a part of it.
    const outer = /^(?:(.*)\/)?example(?:\/|$)/.exec(found.directory);
    const [around] = outer ? tree.manifests.within(outer[1] ?? "", DART_MANIFESTS.fileNames) : [];
    return around
      ? { ...found, notPackage: `it is an example of ${around.string("name")}` }
      : found;
  });
}
