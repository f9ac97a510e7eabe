// semantic-release. It has no list of packages, so its settings are laid over those that are inferred.

import { joinPath } from "../../../base/paths.ts";
import { literal } from "../../../ecosystems/common/tags.ts";
import type { Tree } from "../../../ecosystems/common/tree.ts";
import type { Candidate } from "../../candidate.ts";
import { ForeignTable } from "../foreign_table.ts";
import { emptyImport, type Imported, type Importer } from "../importer.ts";
import { commandLines } from "../workflows.ts";
import { configIn, holderOf, pluginsOf, type ReleaseConfig } from "./config.ts";
import { settingsOfRules } from "./rules.ts";

const ANALYZER = "@semantic-release/commit-analyzer";
const CHANGELOG = "@semantic-release/changelog";
const KNOWN_PLUGIN =
  /^@semantic-release\/(?:commit-analyzer|release-notes-generator|changelog|git|github|gitlab|npm)$/;
const CONVENTIONAL_PRESETS = ["angular", "conventionalcommits"];
const UNRELATED_KEYS = ["repositoryUrl", "dryRun", "ci", "debug", "presetConfig"];
const VERSION_FIELD = /\$\{\s*version\s*\}|<%=\s*version\s*%>/;

export const SEMANTIC_RELEASE: Importer = {
  tool: "semantic-release",
  read(tree, packages) {
    const directories = packages.filter(({ notPackage }) => !notPackage)
      .map(({ directory }) => directory);
    const configs = [...new Set(["", ...directories])]
      .flatMap((directory) => configIn(tree, directory) ?? []);
    if (configs.length === 0) return undefined;
    const imported: Imported = {
      ...emptyImport(configs[0]!.file),
      amendInferred() {
        for (const config of configs) {
          const isNearest = ({ directory }: Candidate) =>
            config === (configs.find((own) => own.directory === directory) ?? configs[0]) &&
            (config.directory === "" || config.directory === directory);
          importConfig(config, imported.components.filter(isNearest), { tree, imported });
        }
        imported.fixed = imported.fixed.filter((group) => !areReleasedApart(group, configs));
        if (imported.sizesAreChosen) return;
        Object.assign(imported.project, {
          zero_major_policy: "major",
          prerelease_policy: "finalize",
          squash_bodies: false,
          release_dependents: releasesDependents(tree) ? undefined : "never",
        });
      },
    };
    return imported;
  },
};

/** With a config and tags of its own for each, it is chance that packages had the same versions. */
function areReleasedApart(group: Candidate[], configs: ReleaseConfig[]): boolean {
  const formats = new Set(group.map(({ settings }) => settings.tag_format));
  return formats.size === group.length &&
    group.every((member) => configs.some(({ directory }) => directory === member.directory));
}

/** By itself, semantic-release knows nothing of other packages. This wrapper does. */
function releasesDependents(tree: Tree): boolean {
  return commandLines(tree, /multi-semantic-release/).length > 0;
}

function importConfig(
  { directory, file, table }: ReleaseConfig,
  components: Candidate[],
  { tree, imported }: { tree: Tree; imported: Imported },
): void {
  const { notCarried } = imported;
  const learnRules = (why: string) => {
    notCarried.push(`${why}; the rules are learnt from past releases`);
    imported.sizesAreChosen = true;
  };
  if (!table) return learnRules(`${file} was not read, since wharf runs no JavaScript`);
  const shared = table.strings("extends") ?? [];
  if (shared.length > 0) learnRules(`extends: ${shared.join(", ")} was not read`);

  const plugins = pluginsOf(table);
  const analyzerOption = (key: string) => holderOf(key, plugins.get(ANALYZER), table);
  const preset = analyzerOption("preset").string("preset")?.toLowerCase() ?? "angular";
  if (!CONVENTIONAL_PRESETS.includes(preset)) {
    learnRules(`preset: wharf reads conventional commits, and not those of "${preset}"`);
  } else if (preset === "angular" && shared.length === 0) {
    notCarried.push("the angular preset passes over a `feat!:`; to wharf it is a breaking change");
  }
  for (const key of ["parserOpts", "config"]) {
    if (analyzerOption(key).peek(key)) notCarried.push(`${key}: wharf reads conventional commits`);
  }
  const settings = settingsOfRules(analyzerOption("releaseRules"), notCarried);
  const changelog = holderOf("changelogFile", plugins.get(CHANGELOG), table).string(
    "changelogFile",
  );
  for (const component of components) {
    Object.assign(component.settings, settings);
    const isUntagged = component.settings.tag_format === undefined;
    if (isUntagged) component.settings.first_version = "1.0.0";
    if (plugins.has(CHANGELOG) && (component.directory === directory || components.length === 1)) {
      component.changelog = joinPath(directory, changelog ?? "CHANGELOG.md");
    }
    const hasNoNotes = !plugins.has(CHANGELOG) && !tree.files.includes(component.changelog ?? "");
    if (hasNoNotes && shared.length === 0) component.changelog = null;
  }
  setTagFormat(table, components, notCarried);

  table.ignore(...UNRELATED_KEYS);
  notCarried.push(
    ...prereleaseBranches(table),
    ...[...plugins.keys()].filter((name) => !KNOWN_PLUGIN.test(name))
      .map((name) => `the plugin ${name}: put what it does into post_bump or publish`),
    ...table.unread(),
  );
}

/** A wrapper for monorepos names the tags itself, so the default is only for a lone package. */
function setTagFormat(config: ForeignTable, components: Candidate[], notCarried: string[]): void {
  const written = config.string("tagFormat");
  const [alone] = components.length === 1 ? components : [];
  if (written === undefined) {
    if (alone?.directory === "") alone.settings.tag_format ??= "v{version}";
    return;
  }
  const parts = written.split(VERSION_FIELD);
  if (parts.length !== 2) throw config.invalid("tagFormat", "a text with ${version} in it once");
  const format = parts.map(literal).join("{version}");
  const hasOtherFields = parts.some((part) => /\$\{|<%/.test(part));
  if (alone && !hasOtherFields) {
    alone.settings.tag_format = format;
  } else if (!components.some(({ settings }) => settings.tag_format === format)) {
    notCarried.push(`tagFormat "${written}": the format is taken from the tags that exist`);
  }
}

/** A label in wharf.toml would be merged into the other branches, so it is a flag. */
function prereleaseBranches(config: ForeignTable): string[] {
  return (config.list("branches") ?? []).flatMap((branch) => {
    if (!(branch instanceof ForeignTable)) return [];
    branch.ignore("prerelease");
    const name = branch.string("name");
    const prerelease = String(branch.peek("prerelease") ?? false);
    if (prerelease === "false") return [];
    const label = prerelease === "true" ? name : prerelease;
    return `branches: on ${name}, run \`wharf bump --pre ${label}\``;
  });
}
