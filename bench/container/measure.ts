// One measurement in a process of its own: `measure.ts CONTESTANT SETTING SCENARIO` prints its ns.

import type { Contestant } from "./contestant.ts";
import { SCENARIOS } from "./scenarios.ts";

const [name, setting, scenario] = Deno.args as [string, string, string];
const { settings }: Contestant = await import(`./contestants/${name}.ts`);
console.log(await SCENARIOS[scenario]!.measure(settings[setting]!));
