// Replays real releases: `wharf init` and `wharf plan` just before each, against what was released.
//
//   npm/deno run -A bench/replay/run.ts [--releases N] CLONE...
//
// docs/releases/replay.md has the method and the figures.

import { parseArgs } from "@std/cli/parse-args";
import { describeError } from "../../release/base/errors.ts";
import { baseName, fromNative } from "../../release/base/paths.ts";
import type { Config } from "../../release/config/types.ts";
import { planRelease } from "../../release/mod.ts";
import { ScratchClone } from "./clone.ts";
import { compare, type Verdict } from "./compare.ts";
import { firstConfig } from "./first_config.ts";
import { decisionBehind } from "./second_look.ts";
import { lastReleases, type RealRelease } from "./truth.ts";

const MOST_SHOWN = 6;

export interface Outcome extends Verdict {
  release: RealRelease;
  /** For a miss, the decision of a person that explains it. */
  decision?: string;
}

/** The outcome of each of a clone's last releases, newest first. The clone is not changed. */
export async function* replay(path: string, count: number): AsyncIterable<Outcome> {
  using clone = await ScratchClone.of(path, baseName(fromNative(Deno.realPathSync(path))));
  for (const release of await lastReleases(clone, count)) {
    await clone.rewind(release.before, release.earlierTags);
    let config: Config | undefined;
    let verdict: Verdict;
    try {
      config = await firstConfig(clone);
      verdict = compare(await planRelease(config), release);
    } catch (error) {
      verdict = { missed: [describeError(error)], extra: [] };
    }
    const { missed } = verdict;
    const decision = missed.length > 0
      ? await decisionBehind(clone, { release, missed, config })
      : undefined;
    yield { release, ...verdict, decision };
  }
}

function describe({ release, missed, extra, decision }: Outcome): string {
  const list = (title: string, items: string[]) => {
    const rest = items.length > MOST_SHOWN ? `, and ${items.length - MOST_SHOWN} more` : "";
    return items.length > 0
      ? `\n      ${title}: ${items.slice(0, MOST_SHOWN).join(", ")}${rest}`
      : "";
  };
  let verdict = "exact";
  if (extra.length > 0) verdict = "more ";
  if (missed.length > 0) verdict = "MISS ";
  return `  ${verdict} ${release.sha.slice(0, 9)} ${release.tags[0] ?? ""}` +
    (decision ? `\n      by a person: ${decision}` : "") +
    list("released, not planned", missed) + list("planned, not released", extra);
}

function summary(outcomes: Outcome[]): string {
  const right = outcomes.filter(({ missed }) => missed.length === 0);
  const exact = right.filter(({ extra }) => extra.length === 0);
  const decided = outcomes.filter(({ decision }) => decision !== undefined);
  return `${outcomes.length} releases, ${right.length} right, ${exact.length} exact, ` +
    `${decided.length} missed by a person's decision`;
}

if (import.meta.main) {
  const { releases = "6", _: paths } = parseArgs(Deno.args, { string: ["releases"] });
  if (paths.length === 0 || !/^[1-9]\d*$/.test(releases)) {
    console.error("usage: run.ts [--releases N] CLONE...");
    Deno.exit(2);
  }
  const all: Outcome[] = [];
  for (const path of paths.map(String)) {
    console.log(path);
    const outcomes: Outcome[] = [];
    for await (const outcome of replay(path, Number(releases))) {
      console.log(describe(outcome));
      outcomes.push(outcome);
    }
    console.log(`  ${summary(outcomes)}`);
    all.push(...outcomes);
  }
  console.log(`in all: ${summary(all)}`);
}
