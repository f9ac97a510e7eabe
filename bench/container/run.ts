// The container against its peers, and its own limits, as Markdown: `run.ts [ROUNDS] [PART...]`.

import { cpus } from "node:os";
import { builderSize } from "./bundle.ts";
import type { Contestant } from "./contestant.ts";
import { script } from "./deno.ts";
import { SCENARIOS } from "./scenarios.ts";
import { formatTime, printRow } from "./table.ts";
import { timeTypeCheck } from "./type_check.ts";
import { coldApp, DIALECTS, timeApp, warmApp } from "./written_app.ts";

const PEERS = ["inferdi", "inversify", "awilix", "typed_inject", "tsyringe"];
const CONTESTANTS = ["hand", "wharf", ...PEERS];

const PARTS = ["written", ...Object.keys(SCENARIOS), "limits"];

const [roundsText = "9", ...chosen] = Deno.args;
const rounds = Number(roundsText);
if (!Number.isInteger(rounds) || rounds < 1 || chosen.some((part) => !PARTS.includes(part))) {
  console.error(`usage: run.ts [ROUNDS] [${PARTS.join(" | ")}]...`);
  console.error("ROUNDS is a whole number from 1 (default 9). The default is every part.");
  Deno.exit(2);
}
const parts = chosen.length ? chosen : PARTS;
const scenarios = Object.keys(SCENARIOS).filter((name) => parts.includes(name));

console.log(`Deno ${Deno.version.deno}, ${cpus().length} × ${cpus()[0]?.model}, ${rounds} rounds`);
if (parts.includes("written")) await printWrittenApps();
if (scenarios.length) await printScenarios();
if (parts.includes("limits")) await printLimits();

async function printWrittenApps(): Promise<void> {
  console.log();
  printRow(["an app written out in a file", ...Object.keys(DIALECTS), "ratio"], { head: true });
  printRow(["10 transients, in an app of 210 busy classes", ...await raceApps(warmApp, rounds)]);
  printRow([
    "cold: bind 1,000 classes, build, resolve each",
    ...await raceApps(coldApp, rounds * 5),
  ]);
}

async function printScenarios(): Promise<void> {
  console.log();
  const ownRows: string[][] = [];
  printRow(["scenario", ...CONTESTANTS, "wharf ÷ best peer"], { head: true });
  for (const scenario of scenarios) {
    const { title, repeats = 1 } = SCENARIOS[scenario]!;
    const timesOf = await race(scenario, rounds * repeats);
    const best = (name: string): number => Math.min(...timesOf.get(name)!);
    const ratio = best("wharf") / Math.min(...PEERS.map(best));
    printRow([title, ...CONTESTANTS.map(best).map(formatTime), ratio.toFixed(2)]);
    ownRows.push([title, ...timesOf.get("wharf")!.map(formatTime)]);
  }

  console.log();
  printRow(["wharf, by kind of token", ...await settingsOf("wharf")], { head: true });
  for (const row of ownRows) printRow(row);
}

async function printLimits(): Promise<void> {
  console.log();
  printRow(["claim", "measured"], { head: true });
  printRow(["the builder alone, minified and gzipped", `${await builderSize()} bytes`]);
  for (const count of [1, 200]) {
    const times: number[] = [];
    for (let round = 0; round < rounds; round++) times.push(await timeTypeCheck(count));
    printRow([`\`deno check\` of a chain of ${count}`, formatTime(Math.min(...times) * 1e6)]);
  }
  for (const count of [1000, 10_000, 100_000]) {
    const time = Number(await script("build_time.ts", [`${count}`]));
    printRow([`\`build()\` of ${count.toLocaleString("en")} bindings`, formatTime(time * 1e6)]);
  }
  const { growth } = JSON.parse(await script("heap.ts", [], ["--v8-flags=--expose-gc"]));
  printRow(["heap growth over a million scopes", `${growth} bytes`]);
}

/** Each contestant's best time for each setting. They take turns, so that all meet the same noise. */
async function race(scenario: string, turns: number): Promise<Map<string, number[]>> {
  const entries: { name: string; setting: string; times: number[] }[] = [];
  for (const name of CONTESTANTS) {
    for (const setting of await settingsOf(name)) entries.push({ name, setting, times: [] });
  }
  for (let turn = 0; turn < turns; turn++) {
    for (const { name, setting, times } of entries) {
      times.push(Number(await script("measure.ts", [urlOf(name), setting, scenario])));
    }
  }
  return new Map(CONTESTANTS.map((name) => [
    name,
    entries.filter((entry) => entry.name === name).map((entry) => Math.min(...entry.times)),
  ]));
}

/** wharf's best time, inferdi's, and their ratio. */
async function raceApps(write: typeof coldApp, turns: number): Promise<string[]> {
  const entries = Object.values(DIALECTS)
    .map((dialect) => ({ source: write(dialect), times: [] as number[] }));
  for (let turn = 0; turn < turns; turn++) {
    for (const { source, times } of entries) times.push(await timeApp(source));
  }
  const [own, peer] = entries.map(({ times }) => Math.min(...times)) as [number, number];
  return [formatTime(own), formatTime(peer), (own / peer).toFixed(2)];
}

async function settingsOf(name: string): Promise<string[]> {
  const { settings }: Contestant = await import(urlOf(name));
  return Object.keys(settings);
}

function urlOf(contestant: string): string {
  return import.meta.resolve(`./contestants/${contestant}.ts`);
}
