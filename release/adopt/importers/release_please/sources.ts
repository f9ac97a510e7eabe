// Where release-please is configured: in a config and a manifest, a workflow, or the app's file.

import { baseName, dirName, joinPath } from "../../../base/paths.ts";
import type { Tree } from "../../../ecosystems/common/tree.ts";
import { JSON_FORMAT } from "../../../files/json.ts";
import { commandLines, flagValue, stepsUsing } from "../workflows.ts";
import { ForeignTable } from "../foreign_table.ts";

const DEFAULT_CONFIG = "release-please-config.json";
const DEFAULT_MANIFEST = ".release-please-manifest.json";
const APP_FILE = ".github/release-please.yml";
const IN_FIXTURES = /(?:^|\/)(?:tests?|testdata|fixtures|__fixtures__|examples?|templates?)\//;

/** Inputs of the action and the app that say how to reach the forge, and not what to release. */
const PLUMBING =
  /token|url$|^(?:command|fork|target-branch|default-branch|primary-branch|handle-ghrelease|skip-github-pull-request|skip-labeling)$/;

/** One set of packages. Without a manifest, the versions are in the tags. */
export interface Source {
  config: ForeignTable;
  manifest?: ForeignTable;
}

type Inputs = Record<string, unknown>;

export function findSources(tree: Tree): Source[] {
  const runs = findRuns(tree);
  const named = runs.flatMap(({ file, inputs }) => {
    const isManifestRun = inputs["release-type"] === undefined || inputs.manifest === true ||
      String(inputs.command).startsWith("manifest");
    if (!isManifestRun) return { config: configFromInputs(tree, file, inputs) };
    const config = inputs["config-file"] ?? inputs["manifest-config"] ?? DEFAULT_CONFIG;
    const manifest = inputs["manifest-file"] ?? DEFAULT_MANIFEST;
    return openPair(tree, joinPath(String(config)), joinPath(String(manifest))) ?? [];
  });
  const sources = named.length > 0 ? named : searchPairs(tree);
  // A repository may keep more configs for its pre-releases and its older branches. The main one
  // has the usual name, or else the most packages.
  const isDefault = ({ config }: Source) => Number(baseName(config.file) === DEFAULT_CONFIG);
  const size = ({ config }: Source) => config.table("packages").keys().length;
  return sources.toSorted((a, b) => isDefault(b) - isDefault(a) || size(b) - size(a));
}

function findRuns(tree: Tree): { file: string; inputs: Inputs }[] {
  const commands = commandLines(tree, /release-please\S* +(?:release-pr|manifest-pr)\b/)
    .map(({ file, line }) => {
      const names = ["config-file", "manifest-file", "release-type", "path", "package-name"];
      const given = names.map((name) => [name, flagValue(line, name)]).filter(([, value]) => value);
      return { file, inputs: Object.fromEntries(given) };
    });
  const app = ForeignTable.open(tree, APP_FILE);
  const appInputs = app?.keys().map((key) => [kebabCase(key), app.peek(key)]);
  return [
    ...stepsUsing(tree, /\/release-please-action\b/),
    ...commands,
    ...appInputs ? [{ file: APP_FILE, inputs: Object.fromEntries(appInputs) }] : [],
  ];
}

function kebabCase(key: string): string {
  return key.replace(/[A-Z]+/g, (capitals) => `-${capitals.toLowerCase()}`)
    .replace("-vin-", "-v-in-");
}

function openPair(tree: Tree, configFile: string, manifestFile: string): Source | undefined {
  const config = ForeignTable.open(tree, configFile);
  return config && { config, manifest: ForeignTable.open(tree, manifestFile) };
}

/** A shared workflow may name the files, out of sight. They are then known by their names. */
function searchPairs(tree: Tree): Source[] {
  const files = tree.files.filter((file) =>
    /release-?please.*\.json$/.test(file) && !IN_FIXTURES.test(file)
  );
  const manifests = files.filter((file) => baseName(file).includes("manifest"));
  return files.filter((file) => !manifests.includes(file)).flatMap((file) => {
    const beside = manifests.filter((manifest) => dirName(manifest) === dirName(file));
    const namesake = baseName(file).replace("config", "manifest");
    const manifest = beside.find((name) => name.endsWith(namesake)) ?? beside[0] ?? manifests[0];
    const source = openPair(tree, file, manifest ?? DEFAULT_MANIFEST);
    return source?.config.peek("packages") ? source : [];
  });
}

/** The config that says the same as the inputs of a run with no manifest. */
function configFromInputs(tree: Tree, file: string, inputs: Inputs): ForeignTable {
  const { path = ".", "monorepo-tags": monorepoTags = false, ...rest } = inputs;
  const options: Inputs = { "include-component-in-tag": monorepoTags, ...rest };
  for (const [name, value] of Object.entries(options)) {
    if (PLUMBING.test(name)) delete options[name];
    else if (value === "true" || value === "false") options[name] = value === "true";
  }
  const { "extra-files": extraFiles, "changelog-types": types } = options;
  if (typeof extraFiles === "string") {
    options["extra-files"] = extraFiles.split("\n").map((line) => line.trim()).filter(Boolean);
  }
  if (typeof types === "string") {
    options["changelog-sections"] = tree.attempt(() => JSON_FORMAT.parse(types)[0]);
    delete options["changelog-types"];
  }
  return new ForeignTable(file, { ...options, packages: { [String(path)]: {} } });
}
