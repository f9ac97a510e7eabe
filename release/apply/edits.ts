// The "edits" stage: a plan becomes the new content of each file. Nothing is written here.

import { ReleaseError } from "../base/errors.ts";
import { addRelease, type Succession } from "../changelog/component_changelog.ts";
import { addStanza } from "../changelog/debian_changelog.ts";
import { addRootRelease } from "../changelog/root_changelog.ts";
import { noteSections, shownCommits } from "../changelog/sections.ts";
import type { Component } from "../config/types.ts";
import { readTopStanza } from "../files/debian.ts";
import { readTextIfExists } from "../files/disk.ts";
import { writeValue } from "../files/edit_value.ts";
import { parseState, type State } from "../files/state.ts";
import { describeTarget, readVersionText, writeVersionText } from "../files/version_file.ts";
import type { Repository } from "../git/repository.ts";
import { shortSha } from "../history/commit.ts";
import { sortTags } from "../history/version_tags.ts";
import type { Bump, Plan } from "../plan/types.ts";
import { compareBases, parseVersion } from "../version/version.ts";
import { EditSet, type FileEdit } from "./edit_set.ts";
import type { ApplyOptions } from "./types.ts";

export interface Edits {
  files: FileEdit[];
  changelogs: string[];
  warnings: string[];
}

interface Context {
  plan: Plan;
  repository: Repository;
  options: ApplyOptions;
  /** `Name <mail> SECONDS ZONE`. */
  identity: string | undefined;
  now: Date;
}

export function planEdits(context: Context): Edits {
  const { plan, repository } = context;
  const edits = new EditSet(repository, plan.config.root);
  const named = new Map(plan.config.components.map((component) => [component.name, component]));
  const releases = plan.bumps.map((bump): [Component, Bump] => [named.get(bump.component)!, bump]);

  // Ranges first: they replace whole strings, as those were before any version changed.
  for (const { file, path, value } of plan.ranges) {
    edits.update(file, (text) => writeValue(text, path, value));
  }
  const warnings = editVersions(edits, releases);
  const changelogs = editChangelogs(edits, releases, context);
  warnings.push(...editState(edits, context));
  return { files: edits.list(), changelogs, warnings };
}

/** Returns warnings. */
function editVersions(edits: EditSet, releases: [Component, Bump][]): string[] {
  const warnings: string[] = [];
  const writers = new Map<string, Bump>();
  for (const [{ bump_files, mirrors }, bump] of releases) {
    for (const target of [...bump_files, ...mirrors]) {
      const { file, key } = target;
      const place = describeTarget(edits.pathOf(file), key);
      const other = writers.get(place) ?? bump;
      if (other.next_version !== bump.next_version) {
        throw new ReleaseError(
          "file_not_editable",
          `${other.component} would write ${other.next_version} to ${describeTarget(file, key)}, ` +
            `and ${bump.component} ${bump.next_version}`,
          { remedy: "leave that key to one of them, or list both in one project.fixed group" },
        );
      }
      writers.set(place, bump);
      edits.update(file, (text) => {
        // A mistyped key here would be added beside the real one, which would stay behind.
        const old = target === bump_files[0] ? parseVersion(readVersionText(text, key)) : undefined;
        if (old && compareBases(old, parseVersion(bump.next_version)!) > 0) {
          warnings.push(
            `${file} goes down from ${old.text} to ${bump.next_version}: no tag that HEAD reaches has ${old.text}`,
          );
        }
        return writeVersionText(text, key, bump.next_version);
      });
    }
  }
  return warnings;
}

function editChangelogs(edits: EditSet, releases: [Component, Bump][], context: Context): string[] {
  const { plan: { config, repository_url }, repository, options, now } = context;
  const { project } = config;
  const style = { project, repository: repository_url };
  const date = localDate(now);
  const markdown = options.changelog !== false;
  const tags = sortTags(config, repository.tags);
  const users = Map.groupBy(config.components, ({ changelog }) => changelog);
  const written = new Set<string>();
  const write = (name: string, change: (text: string | undefined) => string) => {
    edits.write(name, change);
    written.add(name);
  };

  for (const [component, bump] of releases) {
    const succession: Succession = {
      bump,
      promote: project.finalize_strategy === "promote",
      tagged: tags.get(component)!.map(({ version }) => version),
    };
    if (markdown && component.changelog) {
      const sections = noteSections(component, bump, style);
      const shared = users.get(component.changelog)!.length > 1;
      write(
        component.changelog,
        (text) =>
          addRelease(text, { ...succession, sections, date, repository: repository_url, shared }),
      );
    }
    for (const writer of component.writers) {
      const shown = shownCommits(component, bump.commits, project);
      const maintainer = writer.maintainer ?? defaultMaintainer(context);
      write(writer.file, (text = "") => {
        readTopStanza({ name: writer.file, text });
        return addStanza(text, { ...succession, writer, shown, maintainer, now });
      });
    }
  }
  if (markdown && project.root_changelog) {
    write(project.root_changelog, (text) => addRootRelease(text, { releases, date, style, tags }));
  }
  return [...written];
}

function defaultMaintainer({ plan, identity }: Context): string {
  const control = readTextIfExists(plan.config.root, "debian/control")?.text ?? "";
  return /^Maintainer:[ \t]*(\S.*?)\s*$/im.exec(control)?.[1] ??
    identity?.replace(/>[^>]*$/, ">") ??
    "Unknown <unknown@example.com>";
}

/** Returns warnings. */
function editState(edits: EditSet, { plan, options, now }: Context): string[] {
  const name = plan.config.project.state_file;
  const warnings: string[] = [];
  if (name === null) return warnings;
  edits.write(name, (text) => {
    const previous = text === undefined ? undefined : parseState(text);
    if (text?.trim() && !previous) warnings.push(`${name} was not a state file, and is replaced`);
    const state: State = {
      version: 1,
      git_head: plan.head ?? "",
      git_head_short: shortSha(plan.head ?? ""),
      timestamp: now.toISOString().replace(/\.\d+/, ""),
      components: { ...previous?.components },
    };
    for (const { component, next_version: version, tag } of plan.bumps) {
      state.components[component] = { version, tag: options.tag ? tag : null, tag_sha: null };
    }
    return `${JSON.stringify(state, null, 2)}\n`;
  });
  return warnings;
}

function localDate(now: Date): string {
  return [now.getFullYear(), now.getMonth() + 1, now.getDate()]
    .map((part) => String(part).padStart(2, "0")).join("-");
}
