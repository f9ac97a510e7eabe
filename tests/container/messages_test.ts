// Errors that name their cause, at run time and from the compiler.

import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { BindingError, Container, ContainerBuilder, ResolutionError, token } from "../../mod.ts";
import { deno, folderOf, SINGLETON } from "./support.ts";

Deno.test("a token that is not bound is told from its namesake", () => {
  const container = new Container().bindValue(token("db"), 1).bindValue("Date", 1);
  for (const namesake of [token("db"), "db", Date]) {
    assertThrows(() => container.resolve(namesake), ResolutionError, "another token of that name");
  }
  const { message } = assertThrows(() => container.resolve("log"), ResolutionError);
  assertEquals(message, "Cannot resolve log: log is not bound");
});

Deno.test("a message shows whatever a factory or a closer threw", () => {
  const cyclic: Record<string, unknown> = { name: "Fault" };
  cyclic.self = cyclic;
  const cases: [unknown, string][] = [
    [{ code: "ECONNREFUSED" }, '{"code":"ECONNREFUSED"}'],
    [{ message: "gone" }, "gone"],
    [new RangeError(), "RangeError"],
    [[1, 2], "[1,2]"],
    [cyclic, "Fault"],
    [Symbol("why"), "Symbol(why)"],
    [null, "null"],
    [0, "0"],
  ];
  for (const [thrown, shown] of cases) {
    const fail = () => {
      throw thrown;
    };
    const container = new Container().bind("a", fail).bind("b", () => ({ close: fail }), SINGLETON);
    assertThrows(() => container.resolve("a"), ResolutionError, `a failed: ${shown}`);
    container.resolve("b");
    assertThrows(() => container.close(), AggregateError, `b failed: ${shown}`);
  }
});

Deno.test("the advice on replacing a binding with an object works", () => {
  const builder = new ContainerBuilder().bindValue("db", 1);
  assertThrows(() => builder.override("db", {} as never), BindingError, "overrideValue");
  assertThrows(() => builder.bindValue("db", 2), BindingError, "overrideValue");
  assertEquals(builder.overrideValue("db", 2).build().resolve("db"), 2);
});

const IMPORTS = `
  import { ContainerBuilder, uses } from ${JSON.stringify(import.meta.resolve("../../mod.ts"))};
  import { namedToken, typedBuilder } from ${
  JSON.stringify(import.meta.resolve("../../container/typed/mod.ts"))
};`;

const takesBoth = "constructor(readonly db: Db, readonly log: Log) {}";
const MISTAKES = {
  [`bindClass(class { ${takesBoth} })`]: "add static inject = uses(A, B) to the class",
  [`bindClass(class { static inject = uses(Db, Db); ${takesBoth} })`]: "entry 2 of the inject",
  [`bindClass(class { static inject = uses(Db); ${takesBoth} })`]: "add a token for parameter 2",
  [`bindClass(class { static inject = uses(Db, Log, Db); ${takesBoth} })`]: "shorten the inject",
  [`bindClass(class { static inject = [Db, Log]; ${takesBoth} })`]: "as uses(A, B)",
  'bind("a", (db: Db) => db)': "add the option { inject: [A, B] }",
  'override("a", (db: Db, _: Log) => db, { inject: [Log, Db] })': "entry 1 of the inject",
};

const WRONG_LISTS = [
  `${IMPORTS} class Db { a = 1 } class Log { b = 1 } const builder = new ContainerBuilder();`,
  ...Object.keys(MISTAKES).map((call) => `builder.${call};`),
].join("\n");

/** The files of an app of 1,000 bindings in 20 modules, of which two are missing. */
function largeApp(): Record<string, string> {
  const files: Record<string, string> = {};
  const modules = Array.from({ length: 20 }, (_, module) => module);
  for (const module of modules) {
    const ids = Array.from({ length: 50 }, (_, index) => module * 50 + index);
    const nameOf = (id: number) => id < module * 50 ? `earlier.C${id}` : `C${id}`;
    files[`m${module}.ts`] = [
      IMPORTS,
      module > 0 ? `import * as earlier from "./m${module - 1}.ts";` : "",
      `export const Url = namedToken("url${module}").of<string>();`,
      ...ids.map((id) =>
        id === 0 ? "export class C0 { readonly id = 0; }" : `export class C${id} {
          static inject = uses(${nameOf(id - 1)}, Url); readonly id = ${id};
          constructor(_previous: ${nameOf(id - 1)}, readonly url: string) {} }`
      ),
      "export const module = typedBuilder()",
      ...ids.filter((id) => id !== 617).map((id) => `.bindClass(C${id})`),
      module === 3 ? ";" : '.bindValue(Url, "");',
    ].join("\n");
  }
  files["main.ts"] = [
    IMPORTS,
    ...modules.map((module) => `import * as m${module} from "./m${module}.ts";`),
    "const app = typedBuilder()",
    ...modules.toReversed().map((module) => `.install(m${module}.module)`),
    "; app.build();",
    'const whole = app.bindClass(m12.C617).bindValue(m3.Url, "").build();',
    "export const id: 999 = whole.resolve(m19.C999).id;",
  ].join("\n");
  return files;
}

// One test for both, as the compiler takes seconds to start and to read wharf's source.
Deno.test("the compiler", async (t) => {
  await using folder = await folderOf({ ...largeApp(), "wrong_lists.ts": WRONG_LISTS });
  const entries = ["main.ts", "wrong_lists.ts"].map((name) => `${folder.path}/${name}`);
  const { stderr } = await deno(["check", ...entries]);
  const all = stderr.split(/^(?=TS\d+)/m).filter((text) => text.startsWith("TS"));

  await t.step("says in one line what to write for a wrong inject list", () => {
    const complaints = all.filter((text) => text.includes("wrong_lists.ts"));
    assertEquals(complaints.length, Object.keys(MISTAKES).length, stderr);
    for (const [index, advice] of Object.values(MISTAKES).entries()) {
      const [first, second] = complaints[index]!.split("\n");
      assertStringIncludes(first!, advice);
      assertStringIncludes(second!, "builder.");
    }
  });

  await t.step("names what a typed builder is missing among 1,000 bindings in 20 modules", () => {
    const complaints = all.filter((text) => !text.includes("wrong_lists.ts"));
    assertEquals(complaints.length, 1, stderr);
    const missing = /NotBound<([^>]*)>/.exec(complaints[0]!)?.[1]?.split(" | ").sort();
    assertEquals(missing, ['"url3"', "typeof C617"]);
  });
});
