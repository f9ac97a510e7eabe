// How long a chain of sync dependencies can be. Optimised code has smaller stack frames, so a
// process with no optimiser shows the least that an app can count on, and always the same.

import { assertEquals } from "@std/assert";
import { deno, stdoutOf } from "./support.ts";

const LENGTHS = { singleton: 2400, scoped: 3700, transient: 7600 };

const PROGRAM = `
import { ContainerBuilder } from ${JSON.stringify(import.meta.resolve("../../mod.ts"))};
class Link {
  constructor(last) {
    this.length = last.length + 1;
  }
}
const reached = {};
for (const [lifecycle, length] of Object.entries(${JSON.stringify(LENGTHS)})) {
  reached[lifecycle] = [Link, (last) => new Link(last)].map((factory) => {
    const builder = new ContainerBuilder().bindValue("n0", { length: 0 });
    for (let id = 1; id <= length; id++) {
      builder.bind("n" + id, factory, { inject: ["n" + (id - 1)], lifecycle });
    }
    return builder.build().scope().resolve("n" + length).length;
  });
}
console.log(JSON.stringify(reached));`;

Deno.test("a chain of thousands of classes or functions resolves, in each lifecycle", async () => {
  const output = await deno(["eval", "--v8-flags=--no-maglev,--no-turbofan", PROGRAM]);
  assertEquals(JSON.parse(stdoutOf(output)), {
    singleton: [2400, 2400],
    scoped: [3700, 3700],
    transient: [7600, 7600],
  });
});
