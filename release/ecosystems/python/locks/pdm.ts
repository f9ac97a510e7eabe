// pdm.lock. It has the version of each package that is used by its path, once for each set of extras.

import { joinPath } from "../../../base/paths.ts";
import { contextOf, type LockFormat, unknownLockVersion } from "../../common/locks/format.ts";
import { outlineToml } from "../../common/locks/toml.ts";
import { PYTHON_FILES } from "../manifest.ts";
import { lockedPackages, needsIn, normalVersion } from "./packages.ts";

export const PDM_LOCK: LockFormat = {
  fileNames: ["pdm.lock"],
  manifestNames: PYTHON_FILES,
  command: "pdm lock --update-reuse",

  update(lock, changes) {
    const outline = outlineToml(lock);
    const version = outline.root.string("metadata", "lock_version");
    if (!version?.startsWith("4.")) throw unknownLockVersion(version);
    const context = contextOf(lock, outline, changes);
    const packages = lockedPackages(context, (place) => {
      const path = place.string("path");
      return path === undefined ? undefined : joinPath(context.home, path);
    });
    for (const { place, locked, next } of packages) {
      if (locked !== next) outline.set(place.at("version"), normalVersion(next));
    }

    // The project's own ranges are in `content_hash`, and a local package's are in its entry.
    const directories = [context.home, ...packages.flatMap(({ directory }) => directory ?? [])];
    const gaps = [...new Set(directories)].flatMap((directory) => needsIn(directory, changes))
      .filter(({ from, to }) => from !== to)
      .map(({ file, name, to }) => `${file} now asks for ${name} ${to}, which only PDM can record`);
    return { text: outline.text(), gaps };
  },
};
