import { ReleaseError } from "../base/errors.ts";
import { shortSha } from "../history/commit.ts";
import type { Ownership } from "../history/ownership.ts";
import { kindAskedBy } from "./commit_rules.ts";
import type { PlanInput } from "./input.ts";

/** Under `overlap_policy = "error"`, refuses a plan that depends on who owns a shared file. */
export function checkOverlap({ config, states }: PlanInput, ownership: Ownership): void {
  if (config.project.overlap_policy !== "error") return;
  for (const [component, { window }] of states) {
    for (const commit of window.commits) {
      const shared = commit.files.every((file) => {
        const owners = ownership.matching(file);
        return owners.length > 1 && owners.includes(component);
      });
      if (!shared || !kindAskedBy(config.project, component, commit)) continue;
      const [file] = commit.files;
      const names = ownership.matching(file!).map(({ name }) => name).join(" and ");
      throw new ReleaseError(
        "path_overlap",
        `${file}, changed in ${shortSha(commit.sha)}, matches the paths of ${names}`,
        {
          remedy: `in ${config.sources[0]}, take it out of one with exclude_paths, or set ` +
            'project.overlap_policy to "first-match" or "all"',
        },
      );
    }
  }
}
