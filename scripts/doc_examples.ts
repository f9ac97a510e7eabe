// Deno has no mark for an example that is only to be type-checked: it runs `ts no-run` like any
// other. Such an example may release the repository that it runs in, so the rest are named by line.

import { readdirSync } from "node:fs";
import { ROOT } from "./checkout.ts";

const FENCE = /^[\s*]*```(?:ts|js|typescript|javascript)\b(.*)/;

/** The files whose examples are tests. */
export const DOCUMENTED: string[] = [
  ...readdirSync(ROOT).filter((name) => /^README\.md$|\.ts$/.test(name)),
  ...["container", "release"].flatMap((folder) =>
    readdirSync(ROOT + folder, { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => `${folder}/${name.replaceAll("\\", "/")}`)
  ),
];

/** For each example that may run, a regular expression for the name that Deno gives its test. */
export function runnableExamples(): string[] {
  return DOCUMENTED.flatMap((file) =>
    Deno.readTextFileSync(ROOT + file).split("\n").flatMap((line, index) => {
      const marks = FENCE.exec(line)?.[1];
      if (marks === undefined || /\b(no-run|ignore)\b/.test(marks)) return [];
      const path = new URL(`../${file}`, import.meta.url).href.replace(/[^\w/]/g, ".");
      return `^${path}[#$]${index + 1}-`;
    })
  );
}
