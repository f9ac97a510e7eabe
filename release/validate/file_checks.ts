// Checks of the files that a release reads and writes.

import { describeError } from "../base/errors.ts";
import { joinPath } from "../base/paths.ts";
import type { Component, Config } from "../config/types.ts";
import { writerFor } from "../ecosystems/list.ts";
import {
  missingFile,
  readTextIfExists,
  readVersionFile,
  statOf,
  type TextFile,
} from "../files/disk.ts";
import { bareVersion } from "../files/spelling.ts";
import { parseState } from "../files/state.ts";
import { writeVersionText } from "../files/version_file.ts";
import { findStaleCopies } from "../read/stale_copies.ts";
import { readVersionFromFile, readWritten, untaggedVersion } from "../read/written_version.ts";
import type { History } from "../history/history.ts";
import { type Finding, finding } from "./finding.ts";

export function* checkBumpFilesExist({ config }: History): Iterable<Finding> {
  for (const { name, bump_files } of config.components) {
    for (const { file } of bump_files) {
      if (!exists(config, file)) {
        yield finding("error", "bump_files_exist", name, describeError(missingFile(file)));
      }
    }
  }
}

export function* checkChangelogs({ config }: History): Iterable<Finding> {
  const root = { name: null, changelog: config.project.root_changelog };
  for (const { name, changelog } of [...config.components, root]) {
    if (changelog && statOf(joinPath(config.root, changelog))?.isFile === false) {
      yield finding(
        "error",
        "changelog_not_a_file",
        name,
        `${changelog} exists, but is not a regular file`,
      );
    }
  }
}

export function* checkVersions(history: History): Iterable<Finding> {
  const { config } = history;
  for (const component of config.components) {
    const [first, ...others] = component.bump_files;
    const present = (entry: { file: string }) => exists(config, entry.file);
    if (first && present(first)) {
      // With a tag, the file may hold a placeholder: its key only has to be there.
      const read = history.allTags(component).length > 0 ? readVersionFromFile : untaggedVersion;
      yield* failureOf(component, "version_unreadable", () => read(config, component));
    }
    for (const { file, key } of [...others.filter(present), ...component.mirrors]) {
      yield* failureOf(component, "version_unwritable", () => {
        const text = readVersionFile(config.root, file);
        if (!text) throw missingFile(file);
        writeVersionText(text, key, "987654.3.2");
      });
    }
  }
}

export function* checkWriters({ config }: History): Iterable<Finding> {
  for (const component of config.components) {
    for (const { type, file } of component.writers) {
      const check = type.replaceAll("-", "_");
      if (!exists(config, file)) {
        yield finding(
          "info",
          `${check}_missing`,
          component.name,
          `${file} does not exist; the next bump creates it`,
        );
        continue;
      }
      let text: TextFile | undefined;
      yield* failureOf(
        component,
        `${check}_unreadable`,
        () => text = readTextIfExists(config.root, file),
      );
      yield* failureOf(
        component,
        `${check}_unparseable`,
        () => text && writerFor({ type }).readVersion(text),
      );
    }
  }
}

export function* checkState({ config }: History): Iterable<Finding> {
  const name = config.project.state_file;
  const text = name === null ? undefined : readTextIfExists(config.root, name)?.text;
  if (text === undefined) return;
  const state = parseState(text);
  if (!state) {
    yield finding(
      "warning",
      "state_unreadable",
      null,
      `${name} is not a state file; restore it from git, or delete it`,
    );
  }

  const components = new Map(config.components.map((component) => [component.name, component]));
  for (const [recorded, { version }] of Object.entries(state?.components ?? {})) {
    const component = components.get(recorded);
    if (!component) {
      yield finding(
        "warning",
        "state_unknown_component",
        recorded,
        `${name} records ${recorded}, which the config does not declare; remove its entry`,
      );
      continue;
    }
    const [source] = component.bump_files;
    if (!source) continue;
    const actual = versionIfReadable(config, component);
    if (actual !== undefined && bareVersion(actual) !== bareVersion(version)) {
      yield finding(
        "warning",
        "state_drift",
        recorded,
        `${source.file} holds ${actual}, but ${name} records ${version}; it was changed without \`wharf bump\``,
      );
    }
  }
}

export async function checkStaleCopies(history: History): Promise<Finding[]> {
  const written = await readWritten(history, history.config.components);
  const versions = [...written].flatMap(([{ name }, { inFile }]) =>
    inFile ? { component: name, current_version: inFile.text } : []
  );
  return (await findStaleCopies(history.config, versions)).map(({ component, message }) =>
    finding("warning", "stale_copy", component, message)
  );
}

/** `checkVersions` reports a file that cannot be read. */
function versionIfReadable(config: Config, component: Component): string | undefined {
  try {
    return readVersionFromFile(config, component);
  } catch {
    return undefined;
  }
}

function exists(config: Config, file: string): boolean {
  return statOf(joinPath(config.root, file)) !== undefined;
}

function failureOf(component: Component, check: string, attempt: () => unknown): Finding[] {
  try {
    attempt();
    return [];
  } catch (error) {
    return [finding("error", check, component.name, describeError(error))];
  }
}
