// The warm scenarios on this checkout and on another, as Markdown:
// `compare.ts CHECKOUT [ROUNDS] [SCENARIO...]`.

import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { settings } from "./contestants/wharf.ts";
import { script } from "./deno.ts";
import { SCENARIOS } from "./scenarios.ts";
import { formatTime, printRow } from "./table.ts";
import { arrayDialect, timeApp, warmApp } from "./written_app.ts";

const CONTESTANT = "bench/container/contestants/wharf.ts";
const WRITTEN = "written";
const WARM = [WRITTEN, ...Object.keys(SCENARIOS).filter((name) => name !== "cold")];

const [checkout, roundsText = "9", ...chosen] = Deno.args;
const rounds = Number(roundsText);
const isUnderstood = checkout && existsSync(`${checkout}/${CONTESTANT}`) &&
  Number.isInteger(rounds) && rounds >= 1 && chosen.every((name) => WARM.includes(name));
if (!isUnderstood) {
  console.error(`usage: compare.ts CHECKOUT_OF_WHARF [ROUNDS] [${WARM.join(" | ")}]...`);
  Deno.exit(2);
}
const roots = [new URL("../../", import.meta.url), pathToFileURL(`${checkout}/`)];

printRow(["scenario", "this checkout", checkout, "ratio"], { head: true });
for (const name of chosen.length ? chosen : WARM) {
  if (name === WRITTEN) {
    await compare(
      "10 transients, in an app written out in a file",
      (root) => timeApp(warmApp(arrayDialect(`${root}mod.ts`))),
    );
    continue;
  }
  for (const setting of Object.keys(settings)) {
    await compare(
      `${SCENARIOS[name]!.title}, ${setting}`,
      async (root) => Number(await script("measure.ts", [`${root}${CONTESTANT}`, setting, name])),
    );
  }
}

/** Prints each checkout's best time. They take turns, so that both meet the same noise. */
async function compare(title: string, time: (root: URL) => Promise<number>): Promise<void> {
  let [own, other] = [Infinity, Infinity];
  for (let round = 0; round < rounds; round++) {
    own = Math.min(own, await time(roots[0]!));
    other = Math.min(other, await time(roots[1]!));
  }
  printRow([title, formatTime(own), formatTime(other), (own / other).toFixed(2)]);
}
