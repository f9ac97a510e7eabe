// Times the `wharf` command against its floor: one `git log` over the same range, plus an empty
// Deno start. docs/performance.md describes the parts.
//
//   run.ts [--only start|since|first|medium|large] [--wharf PROGRAM] [--empty PROGRAM]
//          [--repository PATH] [--since REF] [--peer COMMAND]
//
// --wharf times a compiled or installed wharf in place of this checkout's source.
// --empty is a compiled empty program, whose start is the floor for a compiled wharf.
// --repository is a clone that has a config, or in which `wharf init` finds packages.
// --peer is another tool's command for that repository, with spaces between its words.

import { assert } from "@std/assert";
import { parseArgs } from "@std/cli/parse-args";
import { WHARF } from "../../scripts/checkout.ts";
import { timeGenerated } from "./generated_repository.ts";
import { type Bench, race, report, run } from "./measure.ts";
import { timeFirstPlan, timePlanSince } from "./real_repository.ts";

const flags = parseArgs(Deno.args, {
  string: ["only", "repository", "since", "peer", "wharf", "empty"],
});
const scratch = Deno.makeTempDirSync({ prefix: "wharf-bench-" });
Deno.writeTextFileSync(`${scratch}/empty.ts`, "");
const empty = flags.empty
  ? [Deno.realPathSync(flags.empty)]
  : [Deno.execPath(), "run", "--no-config", "empty.ts"];
const bench: Bench = {
  wharf: flags.wharf ? [Deno.realPathSync(flags.wharf)] : WHARF,
  scratch,
  emptyStart: { command: empty, cwd: scratch },
};

const PARTS: Record<string, () => void | Promise<void>> = {
  start: () => timeStartUp(bench),
  since() {
    if (flags.repository) timePlanSince(bench, flags.repository, flags.since ?? "HEAD~100");
  },
  first() {
    if (flags.repository) timeFirstPlan(bench, flags.repository, flags.peer?.split(" "));
  },
  async medium() {
    const size = { commits: 20_000, components: 300, mostFiles: 1 };
    await timeGenerated(bench, { ...size, tags: 3_000 }, 9);
    // With one tag each, spread over all of the history, every commit must be read.
    await timeGenerated(bench, { ...size, tags: 299 }, 9);
  },
  large: () =>
    timeGenerated(bench, { commits: 100_000, components: 1_000, tags: 20_000, mostFiles: 3 }, 3),
};

try {
  const names = Object.keys(PARTS);
  assert(!flags.only || names.includes(flags.only), `--only takes one of ${names.join(", ")}`);
  console.log(`Deno ${Deno.version.deno}, ${run(["git", "--version"], ".").trim()}\n`);
  for (const name of flags.only ? [flags.only] : names) await PARTS[name]!();
} finally {
  Deno.removeSync(scratch, { recursive: true });
}

function timeStartUp({ wharf, scratch, emptyStart }: Bench): void {
  Deno.writeTextFileSync(`${scratch}/message`, "fix(api): close the pool\n");
  const { floor, ...times } = race({
    "floor": emptyStart,
    "--version": {
      command: [...wharf, "--version"],
      cwd: scratch,
      verify: (text) => assert(text.startsWith("wharf ")),
    },
    "check": { command: [...wharf, "check", "message"], cwd: scratch },
  }, 41);
  report("start-up", floor, times);
}
