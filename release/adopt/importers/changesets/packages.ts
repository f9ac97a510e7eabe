// Which packages changesets releases, and how it tags them.

import { literal } from "../../../ecosystems/common/tags.ts";
import type { Tree } from "../../../ecosystems/common/tree.ts";
import { npmMembers } from "../../../ecosystems/npm/manifest.ts";
import { NPM } from "../../../ecosystems/npm/mod.ts";
import { type Candidate, candidateOf, leftOutAs } from "../../candidate.ts";
import { excludeNested } from "../../overlaps.ts";
import type { ForeignTable } from "../foreign_table.ts";
import type { Imported } from "../importer.ts";
import { matchNames } from "../name_globs.ts";
import { lowestIn, majorVersionOf } from "../tool_version.ts";

const CLI = "@changesets/cli";

export function addPackages(tree: Tree, config: ForeignTable, imported: Imported): void {
  const members = npmMembers(tree.manifests, "");
  const directories = members?.map(({ directory }) => directory) ?? [""];
  const packages = directories.flatMap((directory) => NPM.packageAt(tree, directory) ?? []);
  const names = packages.map(({ packageName }) => packageName!);
  const ignored = new Set(matchNames(names, config.strings("ignore") ?? []));
  const privateOnes = privatePackages(tree, config);

  for (const found of packages) {
    if (found.notPackage) {
      imported.leftOut.push(leftOutAs(found, found.notPackage));
    } else if (ignored.has(found.packageName!)) {
      imported.leftOut.push(leftOutAs(found, "changesets is told to ignore it"));
    } else if (found.private && !privateOnes.version) {
      imported.leftOut.push(
        leftOutAs(found, "it is private, and changesets versions no such package"),
      );
    } else {
      const candidate = candidateOf({ ...found, ecosystem: NPM }, {
        tag_format: members ? `${literal(found.packageName!)}@{version}` : "v{version}",
        publish: found.private ? undefined : "npm",
        forge_release: found.private && !privateOnes.tag ? false : undefined,
      });
      imported.components.push(members ? candidate : { ...candidate, paths: ["**"] });
    }
  }
  excludeNested(imported.components);
  if (!privateOnes.tag && imported.components.some((component) => component.private)) {
    imported.notCarried.push(
      "privatePackages.tag: a private package that is released gets a tag too",
    );
  }
}

/** The groups under `fixed` or `linked`. */
export function groupsIn(
  config: ForeignTable,
  key: string,
  components: Candidate[],
): Candidate[][] {
  config.ignore(key);
  const groups = config.peek(key) ?? [];
  if (!isListOfLists(groups)) throw config.invalid(key, "a list of lists of package names");
  const named = new Map(components.map((component) => [component.packageName!, component]));
  return groups.map((patterns) =>
    matchNames([...named.keys()], patterns).map((name) => named.get(name)!)
  );
}

function isListOfLists(value: unknown): value is string[][] {
  return Array.isArray(value) &&
    value.every((list) => Array.isArray(list) && list.every((item) => typeof item === "string"));
}

function privatePackages(tree: Tree, config: ForeignTable): { version: boolean; tag: boolean } {
  const key = "privatePackages";
  if (typeof config.peek(key) === "boolean") {
    const isOn = config.flag(key)!;
    return { version: isOn, tag: isOn };
  }
  const table = config.table(key);
  return {
    version: table.flag("version") ?? majorVersionOfCli(tree, config) < 3,
    tag: table.flag("tag") ?? false,
  };
}

/** From the range that asks for it, a catalog's range, or the workspace that holds it. */
export function majorVersionOfCli(tree: Tree, config: ForeignTable): number {
  const own = npmMembers(tree.manifests, "")?.find((member) => member.string("name") === CLI);
  const major = majorVersionOf(tree, CLI) ?? lowestIn(own?.string("version"))?.major;
  if (major !== undefined) return major;
  // The config's schema is one major version ahead of the command.
  const ofSchema = /@changesets\/config@(\d+)/.exec(config.string("$schema") ?? "")?.[1];
  return Number(ofSchema) >= 4 ? 3 : 2;
}
