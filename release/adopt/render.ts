import { escapeControls } from "../base/text.ts";
import { readConfig } from "../config/load.ts";
import type { Config } from "../config/types.ts";
import { isBareKey } from "../files/key_path.ts";
import { TOML } from "../files/toml.ts";
import type { DiscoveredComponent, Discovery } from "./types.ts";

export const CONFIG_FILE = "wharf.toml";
const LINE_WIDTH = 100;

type Tables = Pick<Discovery, "project" | "components" | "imported">;

/** The keys of `[project]` in their order, with a comment where the name does not say enough. */
const PROJECT_KEYS: Partial<Record<keyof Discovery["project"], string>> = {
  tag_format: "",
  version_source: "Where each current version is read from, in place of the tags on this branch.",
  bootstrap_commit: "This commit and those before it never count towards a release.",
  raised_version: "A version that is raised in its file is released as it is.",
  bump_rules: "",
  breaking_only_types: "",
  unknown_commit_policy: "",
  zero_major_policy: "The bump that a breaking change gives a 0.x version.",
  zero_feature_policy: "The bump that a feature gives a 0.x version.",
  sync_dependencies: "A release updates the ranges that name it.",
  sync_peer_dependencies: "",
  release_dependents: "When a release also releases the packages that need it.",
  release_dev_dependents: "",
  release_dependency_updates: "An update of its dependencies in a shared file releases a package.",
  fixed: "Each group shares one version, so it is released together.",
  linked: "The members of a group that changed move to one shared version.",
  linked_major: "",
  overlap_policy: "Some components are built from the same files: a change there counts for each.",
  release_commit_pattern: "Release commits count towards no release.",
  release_commit_message: "The subject stays short, however many components are released.",
  tags_per_push: "GitHub starts no workflow for a push of more than three tags.",
  changelog_style: "A new section follows the style that its changelog has.",
  changelog_sections: "",
};

/** The text of a `wharf.toml` for a discovery. Settings at their defaults are left out. */
export function renderConfig({ project, components, imported }: Tables): string {
  const blocks = [
    [
      ...imported ? [`# Written from ${imported.tool}'s ${escapeControls(imported.file)}.`] : [],
      "# `wharf validate` checks this file, and `wharf plan` shows the next release.",
    ],
    projectLines(project),
    ...components.map(componentLines),
  ];
  return `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

/** The config that wharf would load from that text. */
export function configOf(tables: Tables, root: string): Config {
  const [data] = TOML.parse(renderConfig(tables));
  return readConfig({ root, file: CONFIG_FILE, at: [], data });
}

function projectLines(project: Discovery["project"]): string[] {
  const keys = Object.keys({ ...PROJECT_KEYS, ...project }) as (keyof typeof project)[];
  return [
    "[project]",
    ...keys.flatMap((key) => {
      const lines = keyLines(key, project[key]);
      const comment = PROJECT_KEYS[key];
      return comment && lines.length > 0 ? [`# ${comment}`, ...lines] : lines;
    }),
  ];
}

function componentLines(component: DiscoveredComponent): string[] {
  const { name, version_scheme, settings } = component;
  const keys = ["paths", "exclude_paths", "bump_files", "mirrors", "writers", "changelog"] as const;
  const tagsOnly = component.bump_files.length === 0 && component.writers.length === 0;
  return [
    `[components.${keyText(name)}]`,
    ...tagsOnly ? ["# Its version is in its tags alone."] : [],
    ...keys.flatMap((key) => keyLines(key, component[key])),
    ...version_scheme === "semver" ? [] : keyLines("version_scheme", version_scheme),
    ...Object.entries(settings).flatMap(([key, value]) => keyLines(key, value)),
  ];
}

/** None for a value that is unset or empty. A long list gets a line for each item. */
function keyLines(key: string, value: unknown): string[] {
  if (value === undefined || value === null) return [];
  if (typeof value === "object" && Object.keys(value).length === 0) return [];
  const line = `${key} = ${inline(value)}`;
  if (line.length <= LINE_WIDTH || !Array.isArray(value)) return [line];
  return [`${key} = [`, ...value.flatMap(itemLines), "]"];
}

function itemLines(item: unknown): string[] {
  const line = `  ${inline(item)},`;
  if (line.length <= LINE_WIDTH || !Array.isArray(item)) return [line];
  return ["  [", ...item.map((member) => `    ${inline(member)},`), "  ],"];
}

function inline(value: unknown): string {
  if (typeof value === "string") return stringText(value);
  if (typeof value !== "object") return String(value);
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  const entries = Object.entries(value!).filter(([, item]) => item !== null && item !== undefined);
  return `{ ${entries.map(([key, item]) => `${keyText(key)} = ${inline(item)}`).join(", ")} }`;
}

/** A pattern reads better between single quotes, where TOML has no escapes. */
function stringText(text: string): string {
  const needsEscapes = /["\\]/.test(text);
  const canBeLiteral = !/['\n\t]/.test(text) && escapeControls(text) === text;
  return needsEscapes && canBeLiteral ? `'${text}'` : escapeControls(JSON.stringify(text));
}

function keyText(key: string): string {
  return isBareKey(key) ? key : stringText(key);
}
