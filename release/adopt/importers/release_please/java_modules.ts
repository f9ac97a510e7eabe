// The java-yoshi types: versions.txt lists the modules, and x-version-update marks their versions.

import { mostCommon } from "../../../base/most_common.ts";
import { baseName, joinPath, relativeWithin } from "../../../base/paths.ts";
import { escapeRegExp } from "../../../base/text.ts";
import type { VersionFile } from "../../../config/types.ts";
import type { Tree } from "../../../ecosystems/common/tree.ts";
import { versionAt } from "../../version_files.ts";
import { pathFrom } from "./extra_files.ts";
import type { PackageOptions } from "./options.ts";

/** A line is `module:released-version:current-version`. */
const MODULE_LINE = /^([\w-]+):([^:\s]+):/gm;
const BUILD_FILES = ["pom.xml", "build.gradle", "dependencies.properties"];
const BLOCK_START = /\{x-version-update-start:([\w-]+):/g;
const FIRST_VERSION_IN_LINE = String.raw`^.*?(\d+\.\d+\.\d+(?:-\w+(?:\.\d+)?)?(?:-SNAPSHOT)?)`;
const BEFORE_BLOCK_END = String.raw`(?=(?:(?!x-version-update-start)[\s\S])*?x-version-update-end)`;

/** The places of the modules that are at the package's version. The others are named. */
export function javaModulePlaces(
  tree: Tree,
  options: PackageOptions,
  notCarried: string[],
): VersionFile[] {
  const list = joinPath(options.directory, "versions.txt");
  const modules = [...(tree.text(list)?.text ?? "").matchAll(MODULE_LINE)]
    .map(([, name, released]) => ({ name: name!, released }));
  if (modules.length === 0) {
    notCarried.push(`${list} lists no module: add the marked versions to bump_files by hand`);
    return [];
  }
  const version = mostCommon(modules.map(({ released }) => released));
  const names = modules.filter(({ released }) => released === version).map(({ name }) => name);
  for (const { name, released } of modules.filter(({ name }) => !names.includes(name))) {
    notCarried.push(`${list}: ${name} has a version of its own, ${released}, which stays as it is`);
  }

  const anyName = `(?:${names.map(escapeRegExp).join("|")})`;
  const marked = markedFiles(tree, options).flatMap((file) => {
    const blocks = [...(tree.text(file)?.text ?? "").matchAll(BLOCK_START)];
    const ownsBlocks = blocks.length > 0 && blocks.every(([, name]) => names.includes(name!));
    if (blocks.length > 0 && !ownsBlocks) {
      notCarried.push(`${file}: its x-version-update blocks are for several versions, and stay`);
    }
    const ends = [
      String.raw`(?=.*\{x-version-update:${anyName}:)`,
      ...ownsBlocks ? [BEFORE_BLOCK_END] : [],
    ];
    return ends.map((end) => ({ file, key: `regex-all:${FIRST_VERSION_IN_LINE}${end}` }));
  });
  return [
    { file: list, key: String.raw`regex-all:^${anyName}:([^:\s]+):` },
    { file: list, key: String.raw`regex-all:^${anyName}:[^:\s]+:(\S+)` },
    ...marked,
  ].filter((place) => versionAt(tree, place) !== undefined);
}

function markedFiles(tree: Tree, options: PackageOptions): string[] {
  const { directory } = options;
  const builds = tree.files.filter((file) =>
    BUILD_FILES.includes(baseName(file)) &&
    (directory === "" || relativeWithin(directory, file) !== undefined)
  );
  const extra = (options.tableWith("extra-files").list("extra-files") ?? [])
    .flatMap((entry) => typeof entry === "string" ? pathFrom(directory, entry) : []);
  return [...new Set([...builds, ...extra])]
    .filter((file) => tree.text(file)?.text.includes("x-version-update"));
}
