// Compares a plan with what was released.

import type { Plan } from "../../release/mod.ts";
import type { RealRelease } from "./truth.ts";

export interface Verdict {
  /** What was released, and not planned so. */
  missed: string[];
  /** What was planned, and not released. */
  extra: string[];
}

/**
 * Each tag that was made must be planned, and each manifest's new version. A planned bump is extra
 * if neither its tag nor its manifest shows it.
 */
export function compare({ bumps, config }: Plan, { tags, manifests }: RealRelease): Verdict {
  const planned = bumps.map((bump) => {
    const { bump_files } = config.components.find(({ name }) => name === bump.component)!;
    return { ...bump, files: bump_files.map(({ file }) => file) };
  });
  const missedTags = tags.filter((name) => !planned.some(({ tag }) => tag === name));
  const missedFiles = [...manifests].filter(([file, version]) =>
    !planned.some(({ files, next_version }) =>
      files.includes(file) && isSame(next_version, version)
    )
  );
  const extra = planned.filter(({ tag, files, next_version }) => {
    const written = files.some((file) => isSame(next_version, manifests.get(file) ?? ""));
    // Under a tag that several share, only its manifest shows whether a package took part.
    const sharesTag = planned.filter((other) => other.tag === tag).length > 1;
    const hasManifest = files.some((file) => file.endsWith("package.json")) && manifests.size > 0;
    return !written && (!tags.includes(tag) || sharesTag && hasManifest);
  });
  return {
    missed: [...missedTags, ...missedFiles.map(([file, version]) => `${file} ${version}`)],
    extra: extra.map((bump) => `${bump.component} ${bump.current_version} -> ${bump.next_version}`),
  };
}

/** Build metadata is no part of a plan, unless the plan has some. */
function isSame(planned: string, written: string): boolean {
  return planned === written.replace(planned.includes("+") ? /^v/ : /^v|\+.*/g, "");
}
