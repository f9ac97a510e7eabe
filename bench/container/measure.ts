// One measurement in a process of its own: `measure.ts CONTESTANT SETTING SCENARIO` prints its ns.
// The contestant is the URL of a file such as those in `contestants/`.

import type { Contestant } from "./contestant.ts";
import { SCENARIOS } from "./scenarios.ts";

const [contestant, setting, scenario] = Deno.args as [string, string, string];
const { settings }: Contestant = await import(contestant);
console.log(await SCENARIOS[scenario]!.measure(settings[setting]!));
