import type { Config } from "../config/types.ts";
import type { GitSettings } from "../git/settings.ts";
import type { Journal } from "../journal/journal.ts";
import type { ApplyOptions } from "./types.ts";

/** A user who has git sign everything gets that here too. */
export function whatToSign(
  { project }: Config,
  settings: GitSettings,
  options: Pick<ApplyOptions, "commit" | "tag" | "sign">,
): Journal["sign"] {
  const signsCommits = options.sign || project.sign_commits || settings.isOn("commit.gpgSign");
  const signsTags = options.sign || project.sign_tags || settings.isOn("tag.gpgSign") ||
    settings.isOn("tag.forceSignAnnotated");
  return {
    commit: options.commit === true && signsCommits,
    tags: options.tag === true && signsTags,
  };
}
