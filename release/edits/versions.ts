import { ReleaseError } from "../base/errors.ts";
import { fillTemplate } from "../base/template.ts";
import type { Component, VersionFile } from "../config/types.ts";
import { bareVersion, versionParts } from "../files/spelling.ts";
import { describeTarget, readVersionText, writeVersionText } from "../files/version_file.ts";
import type { Bump } from "../plan/types.ts";
import { compareBases, parseVersion } from "../version/version.ts";
import type { EditSet } from "./edit_set.ts";

/** Writes each new version to its bump files and mirrors, on the day `date`. Returns warnings. */
export function editVersions(
  edits: EditSet,
  releases: [Component, Bump][],
  date?: string,
): string[] {
  refuseRivals(edits, releases);
  const warnings = new Set<string>();
  const warn = (message: string) => void warnings.add(message);
  for (const [{ bump_files, mirrors, build_number }, bump] of releases) {
    const previous = [bareVersion(bump.current_version)];
    for (const target of [...bump_files, ...mirrors]) {
      const { file, key, template } = target;
      edits.update(file, (text) => {
        if (target === bump_files[0]) {
          // Reading it also catches a mistyped key, which would be added beside the real one.
          const old = parseVersion(readVersionText(text, key));
          if (old) previous.push(bareVersion(old.text));
          const isUntagged = old && compareBases(old, parseVersion(bump.current_version)!) > 0;
          if (isUntagged && compareBases(old, parseVersion(bump.next_version)!) > 0) {
            warn(
              `${file} goes down from ${old.text} to ${bump.next_version}: ` +
                `no tag that HEAD reaches has ${old.text}`,
            );
          }
        }
        return writeVersionText(text, key, textFor(target, bump.next_version), {
          previous: previous.map((version) => textFor(target, version)),
          verbatim: template !== undefined ||
            (build_number !== undefined && target === bump_files[0]),
          date,
          warn,
        });
      });
    }
  }
  return [...warnings];
}

function textFor({ template }: VersionFile, version: string): string {
  return template === undefined ? version : fillTemplate(template, versionParts(version));
}

/** Throws if two components would write different versions to one place. */
function refuseRivals(edits: EditSet, releases: [Component, Bump][]): void {
  const writers = new Map<string, Bump>();
  for (const [{ bump_files, mirrors }, bump] of releases) {
    for (const { file, key } of [...bump_files, ...mirrors]) {
      const place = describeTarget(edits.pathOf(file), key);
      const other = writers.get(place) ?? bump;
      writers.set(place, bump);
      if (other.next_version === bump.next_version) continue;
      throw new ReleaseError(
        "file_not_editable",
        `${other.component} would write ${other.next_version} to ${describeTarget(file, key)}, ` +
          `and ${bump.component} ${bump.next_version}`,
        { remedy: "leave that key to one of them, or list both in one project.fixed group" },
      );
    }
  }
}
