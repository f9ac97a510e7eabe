// The one gate: format, lint, types, docs, the examples and the tests. Prints a line for each part
// as it ends, then each failure in full, then the counts.
//
// Arguments choose the parts whose names contain one of them: `npm test -- lint release/cli`.

import type { Outcome, Part } from "./ok/part.ts";
import { allParts } from "./ok/parts.ts";

const parts = allParts().filter(isChosen);
if (parts.length === 0) {
  console.error(`error: no part is named ${Deno.args.join(" or ")}`);
  console.error(`hint: the parts are ${allParts().map(({ name }) => name).join(", ")}`);
  Deno.exit(2);
}

const nameWidth = Math.max(...parts.map(({ name }) => name.length));
const waiting = [...parts];
const outcomes = new Map<Part, Outcome>();
// One more than the cores, because tests also wait: for a server, a timer or the disk.
await Promise.all(Array.from({ length: navigator.hardwareConcurrency + 1 }, runWaitingParts));

const total = { passed: 0, failed: 0, skipped: 0 };
for (const [{ name }, { passed, failed, skipped, output }] of outcomes) {
  if (failed > 0) console.log(`\n== ${name}: FAILED\n${output}`);
  for (const test of skipped) console.log(`skipped in ${name}: ${test}`);
  total.passed += passed;
  total.failed += failed;
  total.skipped += skipped.length;
}
console.log(`${total.skipped} skipped`);
console.log(`${total.passed} passed, ${total.failed} failed`);
Deno.exit(total.failed > 0 ? 1 : 0);

function isChosen({ name }: Part): boolean {
  return Deno.args.length === 0 || Deno.args.some((word) => name.includes(word));
}

async function runWaitingParts(): Promise<void> {
  while (waiting.length > 0) {
    const part = waiting.shift()!;
    const started = performance.now();
    const outcome = await part.run();
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    outcomes.set(part, outcome);
    const verdict = outcome.failed > 0 ? "FAILED" : "ok    ";
    console.log(
      `${verdict} ${part.name.padEnd(nameWidth)} ${seconds.padStart(6)} s  ${outcome.summary}`,
    );
  }
}
