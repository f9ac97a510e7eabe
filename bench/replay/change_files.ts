// Replays the release commits of repositories that keep change files, and compares the changelogs too.
//
//   npm/deno run -A bench/replay/change_files.ts [--releases N] [--show VERDICT] CLONE...
//
// docs/releases/from-changesets.md has the method and the figures.

import { parseArgs } from "@std/cli/parse-args";
import { describeError } from "../../release/base/errors.ts";
import { baseName, fromNative } from "../../release/base/paths.ts";
import { blockOf, notesIn, parseChangelog } from "../../release/changelog/document.ts";
import { readBlobs } from "../../release/git/blobs.ts";
import { git, splitLines } from "../../release/git/run.ts";
import { applyRelease, type Plan, planRelease } from "../../release/mod.ts";
import { parseVersion } from "../../release/version/version.ts";
import { ScratchClone } from "./clone.ts";
import { compare } from "./compare.ts";
import { firstConfig } from "./first_config.ts";
import { changesOf } from "./truth.ts";
import { compareNotes, type NotesVerdict } from "./wording.ts";

/** The titles that changesets' action and knope give a release's pull request. */
const RELEASE_SUBJECT = /^\S+ (\S+ )?(version packages|release packages|prepare releases?)\b/i;

interface Outcome {
  /** How the plan's versions differ from those that were released. */
  differences: string[];
  sections: { name: string; verdict: NotesVerdict; ours: string; theirs: string }[];
}

async function lastReleaseCommits({ path, tip }: ScratchClone, count: number): Promise<string[]> {
  const log = await git(path, ["log", "--no-merges", "--format=%H %s", tip]);
  return splitLines(log).filter((line) => RELEASE_SUBJECT.test(line)).slice(0, count)
    .map((line) => line.split(" ")[0]!);
}

async function replay(clone: ScratchClone, sha: string): Promise<Outcome> {
  const [parent, ...older] = splitLines(await git(clone.path, ["rev-list", `${sha}^`]));
  const reached = new Set([parent, ...older]);
  const earlierTags = clone.tags.filter((tag) => reached.has(tag.sha));
  const tags = clone.tags.filter((tag) => tag.sha === sha).map(({ name }) => name);
  const { manifests } = await changesOf(clone, parent!, sha);
  await clone.rewind(parent!, earlierTags);

  const config = await firstConfig(clone);
  // Lock files are not compared, and some would need the network.
  config.project.update_lock_files = false;
  const plan = await planRelease(config);
  const { missed, extra } = compare(plan, { sha, before: parent!, tags, manifests, earlierTags });
  await applyRelease(plan);
  // The bump's own record would be taken for part of the next replay.
  Deno.removeSync(`${clone.path}/.git/wharf`, { recursive: true });
  return {
    differences: [...missed.map((one) => `missed ${one}`), ...extra.map((one) => `extra ${one}`)],
    sections: await compareSections(plan, sha),
  };
}

/** For each version that both changelogs have. */
async function compareSections({ config, bumps }: Plan, sha: string): Promise<Outcome["sections"]> {
  const sections: Outcome["sections"] = [];
  for (const { component, next_version, tag } of bumps) {
    const { changelog } = config.components.find(({ name }) => name === component)!;
    if (!changelog) continue;
    const [real] = await readBlobs(config.root, [`${sha}:${changelog}`]);
    const [ours, theirs] = [Deno.readTextFileSync(`${config.root}/${changelog}`), real!]
      .map((text) => blockOf(parseChangelog(text), parseVersion(next_version)!))
      .map((block) => block && notesIn(block));
    if (theirs === undefined) continue;
    sections.push({
      name: tag,
      verdict: compareNotes(ours ?? "", theirs),
      ours: ours ?? "",
      theirs,
    });
  }
  return sections;
}

function summary(outcomes: Outcome[]): string {
  const exact = outcomes.filter(({ differences }) => differences.length === 0);
  const verdicts = outcomes.flatMap(({ sections }) => sections.map(({ verdict }) => verdict));
  const count = (wanted: NotesVerdict) => verdicts.filter((verdict) => verdict === wanted).length;
  return `${outcomes.length} releases, ${exact.length} exact; ${verdicts.length} sections, ` +
    `${count("identical")} identical, ${count("same words")} with the same words, ` +
    `${count("different")} different`;
}

const { releases = "12", show, _: paths } = parseArgs(Deno.args, {
  string: ["releases", "show"],
});
if (paths.length === 0 || !/^[1-9]\d*$/.test(releases)) {
  console.error("usage: change_files.ts [--releases N] [--show VERDICT] CLONE...");
  Deno.exit(2);
}
for (const path of paths.map(String)) {
  console.log(path);
  using clone = await ScratchClone.of(path, baseName(fromNative(Deno.realPathSync(path))));
  const outcomes: Outcome[] = [];
  for (const sha of await lastReleaseCommits(clone, Number(releases))) {
    const outcome = await replay(clone, sha)
      .catch((error): Outcome => ({ differences: [describeError(error)], sections: [] }));
    outcomes.push(outcome);
    console.log(`  ${sha.slice(0, 9)} ${outcome.differences.join(", ") || "exact"}`);
    for (const { name, verdict, ours, theirs } of outcome.sections) {
      if (verdict === "different") console.log(`    other notes for ${name}`);
      if (verdict === show) {
        console.log(`<<< wharf, ${name}, ${verdict}\n${ours}\n=== released\n${theirs}\n>>>`);
      }
    }
  }
  console.log(`  ${summary(outcomes)}`);
}
