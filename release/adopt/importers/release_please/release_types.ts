// What each of release-please's release types writes, and which commits it lists.

import { joinPath } from "../../../base/paths.ts";
import { escapeRegExp } from "../../../base/text.ts";
import type { VersionFile } from "../../../config/types.ts";

/** The title of each type of commit that is listed, and so makes a release. */
export type Titles = Record<string, string>;

interface ReleaseType {
  /** The ecosystem whose manifest it writes. */
  ecosystem?: string;
  /** Whether a package with no `component` or `package-name` is named by its manifest. */
  isNamedByManifest?: boolean;
  /** Other places that it writes where they exist, from the package's directory. */
  places?(context: { name: string; versionFile?: string; files: string[] }): VersionFile[];
  /** Whether a versions.txt lists its modules, whose versions are marked in other files. */
  listsModules?: boolean;
  /** What it also writes, and wharf does not. */
  unwritten?: string;
  moreTitles?: Titles;
  firstVersion?: string;
  tagSeparator?: string;
}

export const DEFAULT_TITLES: Titles = {
  feat: "Features",
  feature: "Features",
  fix: "Bug Fixes",
  perf: "Performance Improvements",
  revert: "Reverts",
};

const DOCS = { docs: "Documentation" };
const DEPS_AND_DOCS = { deps: "Dependencies", ...DOCS };
const QUOTED_VERSION = String.raw`["'](\d+\.\d+\.\d+[^"']*)["']`;

const NODE: ReleaseType = { ecosystem: "node", isNamedByManifest: true };
const JAVA: ReleaseType = { moreTitles: DEPS_AND_DOCS };
const JAVA_YOSHI: ReleaseType = {
  ...JAVA,
  firstVersion: "0.1.0",
  listsModules: true,
};
const RUBY: ReleaseType = {
  tagSeparator: "/",
  places: ({ name, versionFile }) => [
    after("", versionFile ?? `lib/${name.replaceAll("-", "/")}/version.rb`),
    { file: "Gemfile.lock", key: String.raw`regex-all: ${escapeRegExp(name)} \((\d[^)]*)\)` },
  ],
};

export const RELEASE_TYPES: Record<string, ReleaseType> = {
  "node": NODE,
  "expo": { ...NODE, places: () => [{ file: "app.json", key: "expo.version" }] },
  "python": {
    ecosystem: "python",
    moreTitles: DEPS_AND_DOCS,
    firstVersion: "0.1.0",
    places: ({ name, files }) => {
      const modules = [name, name.replaceAll("-", "_")]
        .flatMap((module) => [joinPath(module, "__init__.py"), `src/${module}/__init__.py`]);
      return files.filter((file) => modules.includes(file) || /(^|\/)version\.py$/.test(file))
        .map((file) => after("__version__ ?= ?", file));
    },
  },
  "rust": { ecosystem: "cargo", isNamedByManifest: true, firstVersion: "0.1.0" },
  "helm": { ecosystem: "helm", isNamedByManifest: true },
  "dart": { ecosystem: "dart", isNamedByManifest: true },
  "maven": { ...JAVA, ecosystem: "maven" },
  "java": JAVA,
  "java-yoshi": JAVA_YOSHI,
  "java-yoshi-mono-repo": JAVA_YOSHI,
  "go": { places: ({ versionFile }) => versionFile ? [after("Version = ", versionFile)] : [] },
  "go-yoshi": {
    moreTitles: DOCS,
    firstVersion: "0.1.0",
    places: () => [after("Version = ", "internal/version.go")],
  },
  "simple": { places: ({ versionFile = "version.txt" }) => [{ file: versionFile, key: null }] },
  "ruby": RUBY,
  "ruby-yoshi": { ...RUBY, moreTitles: DOCS },
  "php": {
    moreTitles: { chore: "Miscellaneous Chores" },
    places: () => [{ file: "composer.json", key: "version" }, { file: "VERSION", key: null }],
  },
  "elixir": { places: () => [after("(?:@version|version:) +", "mix.exs")] },
  "bazel": {
    places: ({ versionFile = "MODULE.bazel" }) => [
      after(String.raw`module\([^)]*?\bversion *= *`, versionFile),
    ],
  },
  "r": {
    moreTitles: DEPS_AND_DOCS,
    firstVersion: "0.1.0",
    places: () => [{ file: "DESCRIPTION", key: String.raw`regex:Version: *(\S+)` }],
  },
  "sfdx": {
    places:
      () => [{ file: "sfdx-project.json", key: "jsonpath:$.packageDirectories[*].versionNumber" }],
  },
  "terraform-module": { firstVersion: "0.1.0", unwritten: "the versions in READMEs and .tf files" },
};

/** The first quoted version that follows a pattern. */
function after(pattern: string, file: string): VersionFile {
  return { file, key: `regex:${pattern}${QUOTED_VERSION}` };
}
