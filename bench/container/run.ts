// The container against its peers, and its own limits, as Markdown: `run.ts [ROUNDS]`.

import { cpus } from "node:os";
import { builderSize } from "./bundle.ts";
import type { Contestant } from "./contestant.ts";
import { deno } from "./deno.ts";
import { median } from "./median.ts";
import { SCENARIOS } from "./scenarios.ts";
import { timeTypeCheck } from "./type_check.ts";

const PEERS = ["inferdi", "inversify", "awilix", "typed_inject", "tsyringe"];
const CONTESTANTS = ["hand", "wharf", ...PEERS];

const rounds = Number(Deno.args[0] ?? 9);
if (!Number.isInteger(rounds) || rounds < 1) {
  console.error("usage: run.ts [ROUNDS], a whole number of processes for each figure (default 9)");
  Deno.exit(2);
}

console.log(
  `Deno ${Deno.version.deno}, ${cpus().length} × ${cpus()[0]?.model}, ${rounds} rounds\n`,
);
printRow(["scenario", ...CONTESTANTS, "wharf ÷ best peer", "target"], { head: true });
for (const [scenario, { title, target }] of Object.entries(SCENARIOS)) {
  const times = await race(scenario);
  const ratio = times.get("wharf")! / Math.min(...PEERS.map((peer) => times.get(peer)!));
  const verdict = `${target.toFixed(1)}${ratio <= target ? "" : ", missed"}`;
  printRow([title, ...[...times.values()].map(formatTime), ratio.toFixed(2), verdict]);
}

console.log();
printRow(["claim", "measured"], { head: true });
printRow(["the builder alone, minified and gzipped", `${await builderSize()} bytes`]);
const checks: number[] = [];
for (let round = 0; round < rounds; round++) checks.push(await timeTypeCheck(200));
printRow(["`deno check` of a chain of 200 bindings", formatTime(median(checks) * 1e6)]);
for (const count of [1000, 10_000, 100_000]) {
  const time = Number(await script("build_time.ts", [`${count}`]));
  printRow([`\`build()\` of ${count.toLocaleString("en")} bindings`, formatTime(time * 1e6)]);
}
const { growth } = JSON.parse(await script("heap.ts", [], ["--v8-flags=--expose-gc"]));
printRow(["heap growth over a million scopes", `${growth} bytes`]);

/** Each contestant's median at its best setting. They take turns, so that all meet the same noise. */
async function race(scenario: string): Promise<Map<string, number>> {
  const entries: { name: string; setting: string; times: number[] }[] = [];
  for (const name of CONTESTANTS) {
    const { settings }: Contestant = await import(`./contestants/${name}.ts`);
    for (const setting of Object.keys(settings)) entries.push({ name, setting, times: [] });
  }
  for (let round = 0; round < rounds; round++) {
    for (const { name, setting, times } of entries) {
      times.push(Number(await script("measure.ts", [name, setting, scenario])));
    }
  }
  const best = new Map<string, number>();
  for (const { name, times } of entries) {
    best.set(name, Math.min(median(times), best.get(name) ?? Infinity));
  }
  return best;
}

function script(name: string, args: string[], flags: string[] = []): Promise<string> {
  return deno("run", ["-A", ...flags, import.meta.resolve(`./${name}`), ...args]);
}

function formatTime(ns: number): string {
  const [size, unit] =
    ([[1e9, "s"], [1e6, "ms"], [1e3, "µs"]] as const).find(([size]) => ns >= size) ?? [1, "ns"];
  return `${(ns / size).toPrecision(3)} ${unit}`;
}

function printRow(cells: string[], { head = false } = {}): void {
  console.log(`| ${cells.join(" | ")} |`);
  if (head) printRow(cells.map(() => "-"));
}
