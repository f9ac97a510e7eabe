// One entry of release-please's `packages`, as a component.

import { baseName, joinPath, relativeWithin } from "../../../base/paths.ts";
import type { BumpRules } from "../../../config/types.ts";
import { ECOSYSTEMS } from "../../../ecosystems/all.ts";
import { cargoMembers } from "../../../ecosystems/cargo/manifest.ts";
import { everythingIn } from "../../../ecosystems/common/found.ts";
import { literal } from "../../../ecosystems/common/tags.ts";
import type { Tree } from "../../../ecosystems/common/tree.ts";
import type { FoundIn } from "../../../ecosystems/ecosystem.ts";
import { formatKeyPath } from "../../../files/key_path.ts";
import { type Candidate, candidateAt, type ComponentSettings } from "../../candidate.ts";
import { addBumpFiles, lacksVersion, versionAt } from "../../version_files.ts";
import { extraFiles, pathFrom } from "./extra_files.ts";
import { javaModulePlaces } from "./java_modules.ts";
import { PackageOptions } from "./options.ts";
import { DEFAULT_TITLES, RELEASE_TYPES, type Titles } from "./release_types.ts";
import type { Source } from "./sources.ts";

export interface ImportedPackage {
  candidate: Candidate;
  /** Its name in release-please's tags and plugins; "" if it has none. */
  component: string;
  titles: Titles;
}

interface Context {
  tree: Tree;
  packages: readonly FoundIn[];
  source: Source;
  notCarried: string[];
}

export function importPackage(path: string, context: Context): ImportedPackage {
  const { tree, source: { config }, notCarried } = context;
  const directory = joinPath(path);
  const options = new PackageOptions(directory, config.table("packages").table(path), config);
  const type = RELEASE_TYPES[options.releaseType];
  const unwritten = type ? type.unwritten : "its own files";
  if (unwritten) {
    notCarried.push(`release-type ${options.releaseType}: add ${unwritten} to bump_files by hand`);
  }

  const ecosystem = ECOSYSTEMS.find(({ name }) => name === type?.ecosystem);
  const written = ecosystem && tree.attempt(() => ecosystem.packageAt(tree, directory));
  const found = written ?? context.packages.find((found) => found.directory === directory);
  const packageName = options.string("package-name") ??
    (type?.isNamedByManifest ? written?.packageName : undefined) ?? "";
  const component = options.string("component") ||
    (type?.ecosystem === "node" ? packageName.replace(/^@[\w-]+\//, "") : packageName);
  const name = component || found?.name || baseName(joinPath(tree.root, directory));

  const titles = titlesOf(options);
  const candidate: Candidate = {
    ...candidateAt(directory, { name, manifest: found?.manifest ?? config.file }),
    packageName: found?.packageName,
    version: written?.version,
    version_scheme: written?.version_scheme ?? "semver",
    ecosystem,
    exclude_paths: (options.tableWith("exclude-paths").strings("exclude-paths") ?? [])
      .map((excluded) => everythingIn(pathFrom("", excluded))),
    changelog: pathFrom(directory, options.string("changelog-path") ?? "CHANGELOG.md"),
    settings: {
      tag_format: tagFormat(options, component),
      ...policies(options, titles, notCarried),
    },
  };
  if (options.flag("skip-changelog")) candidate.changelog = null;
  addBumpFiles(candidate, written?.bump_files ?? []);
  addBumpFiles(candidate, otherPlaces(tree, options, found?.name ?? name));
  if (type?.listsModules) addBumpFiles(candidate, javaModulePlaces(tree, options, notCarried));
  addBumpFiles(candidate, extraFiles(tree, options, notCarried));
  addManifest(candidate, { path, options, source: context.source });
  return { candidate, component, titles };
}

function tagFormat(options: PackageOptions, component: string): string {
  const version = options.flag("include-v-in-tag") === false ? "{version}" : "v{version}";
  const configured = options.string("tag-separator");
  const separator = RELEASE_TYPES[options.releaseType]?.tagSeparator ?? configured ?? "-";
  const isNamed = options.flag("include-component-in-tag") !== false && component !== "";
  return isNamed ? literal(component + separator) + version : version;
}

function titlesOf(options: PackageOptions): Titles {
  const sections = options.tableWith("changelog-sections").tables("changelog-sections");
  if (!sections) return { ...DEFAULT_TITLES, ...RELEASE_TYPES[options.releaseType]?.moreTitles };
  return Object.fromEntries(sections.flatMap((section) => {
    const [type, title] = [section.string("type"), section.string("section")];
    return section.flag("hidden") || !type ? [] : [[type, title || type]];
  }));
}

function policies(options: PackageOptions, titles: Titles, notCarried: string[]) {
  const settings: ComponentSettings = { prerelease_policy: "keep-suffix" };
  if (options.flag("bump-minor-pre-major")) settings.zero_major_policy = "minor";
  if (options.flag("bump-patch-for-minor-pre-major")) settings.zero_feature_policy = "patch";
  if (options.flag("skip-github-release")) settings.forge_release = false;
  settings.release_as = options.string("release-as") || undefined;

  const versioning = options.string("versioning") ?? options.string("versioning-strategy");
  const isPrerelease = options.flag("prerelease");
  let least: BumpRules[string] = "patch";
  switch (versioning ?? "default") {
    case "default":
      break;
    case "always-bump-patch":
      settings.max_bump = "patch";
      break;
    case "always-bump-minor":
      settings.max_bump = least = "minor";
      break;
    case "always-bump-major":
      least = "major";
      break;
    case "prerelease":
      settings.prerelease_policy = isPrerelease ? "continue" : undefined;
      if (isPrerelease) {
        const label = options.string("prerelease-type")?.replace(/\.\d+$/, "") ?? "LABEL";
        notCarried.push(
          `versioning: after a stable version, start a pre-release with --pre ${label}`,
        );
      }
      break;
    default:
      notCarried.push(`versioning ${versioning}: versions follow the commits' types`);
  }
  return { ...settings, bump_rules: bumpRules(titles, least) };
}

/** Each listed type makes a release. The rules that wharf has by default are left out. */
function bumpRules(titles: Titles, least: BumpRules[string]): BumpRules {
  const rules: BumpRules = {};
  for (const type of ["feat", "fix", "perf", "revert"]) {
    if (!(type in titles)) rules[type] = "none";
    else if (least !== "patch") rules[type] = least;
  }
  for (const type of Object.keys(titles)) {
    if (type === "feature") rules[type] = least === "patch" ? "minor" : least;
    else if (!(type in DEFAULT_TITLES)) rules[type] = least;
  }
  return rules;
}

function otherPlaces(tree: Tree, options: PackageOptions, foundName: string) {
  const { directory, releaseType } = options;
  const files = tree.files
    .flatMap((file) => directory === "" ? file : relativeWithin(directory, file) ?? []);
  const name = options.string("package-name") ?? options.string("component") ?? foundName;
  const versionFile = options.string("version-file");
  const places = (RELEASE_TYPES[releaseType]?.places?.({ name, versionFile, files }) ?? [])
    .map(({ file, key }) => ({ file: pathFrom(directory, file), key }));
  // A Cargo workspace that is one package gives its version to every member.
  const workspace = releaseType === "rust" && tree.manifests.get(joinPath(directory, "Cargo.toml"));
  const members = workspace ? cargoMembers(workspace, tree.manifests) : [];
  places.push(...members.map(({ file }) => ({ file: file.name, key: "package.version" })));
  return places.filter((place) => versionAt(tree, place) !== undefined);
}

/** release-please trusts its manifest, so the version is read from there, and written back. */
function addManifest(
  candidate: Candidate,
  { path, options, source: { manifest } }: {
    path: string;
    options: PackageOptions;
    source: Source;
  },
): void {
  const initial = options.string("initial-version");
  if (!manifest) return;
  const place = { file: manifest.file, key: formatKeyPath([path]) };
  const version = manifest.string(path);
  if (version === undefined) {
    // A key that is missing cannot be read. The first release adds it.
    if (candidate.bump_files.length > 0) candidate.bump_files.push(place);
    else candidate.mirrors.push(place);
  } else {
    candidate.bump_files.unshift(place);
    candidate.version = version;
    candidate.settings.version_source = "file";
  }
  if (lacksVersion({ version })) {
    candidate.settings.first_version = initial ??
      RELEASE_TYPES[options.releaseType]?.firstVersion ?? "1.0.0";
  }
}
