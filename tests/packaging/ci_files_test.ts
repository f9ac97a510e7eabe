// What can be checked in the workflows and the recipes without running them.

import { assert, assertEquals, assertMatch, assertNotMatch } from "@std/assert";
import { createLinter } from "actionlint";
import { splitShellWords } from "../../release/base/shell_words.ts";
import { parseInvocation } from "../../release/cli/arguments.ts";
import { COMMANDS } from "../../release/cli/table.ts";
import { stepsOf } from "./pipeline.ts";
import { readOurs, workTreeFiles } from "./support.ts";

const FILES = workTreeFiles().filter((name) => /^(\.github|examples\/ci)\/.*\.yml$/.test(name));

for (const file of FILES) {
  const scripts = stepsOf(file).map(({ script }) => script).join("\n");

  Deno.test(`${file} gives wharf only commands and flags that it has`, () => {
    const lines = [
      ...scripts.replace(/(^|\s)#.*/g, "").matchAll(/(?<!--name )(?<=^|[\s(])wharf ([^\n|>)]+)/g),
    ];
    assert(lines.length > 0);
    for (const [, line] of lines) {
      const [name, ...args] = splitShellWords(line!);
      const command = COMMANDS.find((known) => known.name === name);
      assert(command, `wharf ${line}`);
      parseInvocation(command, args);
    }
  });

  Deno.test(`${file} expands no template in a script, and fetches all history`, () => {
    assertNotMatch(scripts, /\$\{\{|\$\[\[|\$\([\w.]+\)/);
    assertMatch(readOurs(file), /^ +(fetch-depth: 0|fetchDepth: 0|GIT_DEPTH: "0")$/m);
  });

  if (!file.includes("github")) continue;
  Deno.test(
    `${file} passes actionlint`,
    { sanitizeOps: false, sanitizeResources: false },
    async () => {
      const lint = await createLinter();
      assertEquals(
        lint(readOurs(file), file).map(({ line, message }) => `${line}: ${message}`),
        [],
      );
    },
  );
}

Deno.test("the workflows use the Deno that the npm route does", () => {
  const text = FILES.filter((file) => file.startsWith(".github")).map(readOurs).join("");
  const { deno } = JSON.parse(readOurs("package.json")).optionalDependencies;
  assertEquals(new Set(text.match(/(?<=deno-version: ).*/g)), new Set([deno]));
});
