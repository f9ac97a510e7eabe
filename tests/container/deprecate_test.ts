import {
  assertEquals,
  assertInstanceOf,
  assertMatch,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { Container, deprecate, WharfError } from "../../mod.ts";
import { deno, folderOf } from "./support.ts";

function warningsOf(action: () => void): string[] {
  const { warn } = console;
  const warnings: string[] = [];
  console.warn = (message) => warnings.push(message);
  try {
    action();
  } finally {
    console.warn = warn;
  }
  return warnings;
}

Deno.test("a deprecated function works, and warns once", () => {
  const counter = {
    step: 2,
    next: deprecate(function next(this: { step: number }, n: number) {
      return n + this.step;
    }, { replacement: "advance", removal: "1.3.0" }),
  };
  const warnings = warningsOf(() => assertEquals([counter.next(1), counter.next(2)], [3, 4]));
  assertEquals(warnings.length, 1);
  assertMatch(
    warnings[0]!,
    /^DeprecationWarning: next is deprecated; use advance instead\. It will be removed in 1\.3\.0\. Called from file:\S+\/deprecate_test\.ts:\d+:\d+$/,
  );
});

Deno.test("a deprecated class can be extended and bound, and the caller is not the container", () => {
  class Mailer {
    static inject = ["host"] as const;
    constructor(readonly host: unknown) {}
  }
  const Old = deprecate(Mailer, { name: "Old", removal: "2.0.0" });
  class Child extends Old {}
  const container = new Container().bindValue("host", "h").bindClass(Old);
  const warnings = warningsOf(() => {
    assertEquals(container.resolve(Old), new Mailer("h"));
    assertInstanceOf(new Child("h"), Child);
    assertInstanceOf(new Mailer("h"), Old);
  });
  assertEquals(warnings.length, 1);
  assertMatch(
    warnings[0]!,
    /Old is deprecated; no replacement, drop the call.*deprecate_test\.ts:/,
  );
});

Deno.test("deprecate needs a function and a removal version", () => {
  assertThrows(() => deprecate(String, { removal: "" }), WharfError, "removal version");
  assertThrows(
    () => deprecate(undefined!, { removal: "1.0.0" }),
    WharfError,
    "a function or a class",
  );
});

Deno.test("WHARF_DEPRECATIONS=error makes each use throw, where it may be read", async () => {
  await using folder = await folderOf({
    "main.ts": `import { deprecate } from "@wharf/wharf";
const old = deprecate(() => console.log("ran"), { name: "old", removal: "1.3.0" });
for (const _ of [1, 2]) try { old(); } catch (error) { console.log(String(error)); }`,
  });
  const runWith = (setting: string, ...flags: string[]) =>
    deno(["run", ...flags, `${folder.path}/main.ts`], { WHARF_DEPRECATIONS: setting });
  const [strict, denied, mistyped] = await Promise.all([
    runWith("error", "--allow-env=WHARF_DEPRECATIONS"),
    runWith("error"),
    runWith("errors", "--allow-env"),
  ]);
  assertMatch(strict.stdout, /^(WharfError: old is deprecated.*main\.ts:3:31\n){2}$/);
  assertEquals([denied.stdout, mistyped.stdout], ["ran\nran\n", "ran\nran\n"]);
  assertStringIncludes(denied.stderr, "DeprecationWarning: old is deprecated");
  assertStringIncludes(mistyped.stderr, '"errors": use warn or error');
});
