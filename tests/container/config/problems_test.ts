import { assertEquals, assertMatch, assertRejects, assertStringIncludes } from "@std/assert";
import { BindingError, ConfigurationError, inject, loadContainer } from "../../../mod.ts";
import { folderOf } from "../support.ts";
import { problemsOf } from "./app.ts";

function assertAllMatch(problems: string[], patterns: RegExp[]): void {
  assertEquals(problems.length, patterns.length, problems.join("\n"));
  patterns.forEach((pattern, i) => assertMatch(problems[i]!, pattern));
}

const bind = (token: string, factory: string, more = {}) =>
  ({ token, factory, lifecycle: "transient", ...more }) as const;

Deno.test("every problem of shape and of name is listed before any code is imported", async () => {
  await using folder = await folderOf({
    "trap.ts": "globalThis.trapWasImported = true; export function register() {}",
    "app.json": JSON.stringify({
      module: [],
      modules: ["./trap.ts", 3, "gone.module"],
      bindings: [
        { token: "a", factory: "./trap.ts#register", lifecycle: "singelton", autoInject: true },
        { token: "", async_factory: "yes", modules: [] },
        "text",
        bind("db.url", "./gone.ts#Make"),
        bind("./trap.ts#", "make"),
        bind("b", "./trap.ts"),
      ],
    }),
  });
  const file = `${folder.path}/app.json`;
  assertAllMatch(await problemsOf(file), [
    /^module is not a known key \(did you mean "modules"\?\)$/,
    /^modules\[1\] must be a name.* not 3$/,
    /^bindings\[0\]\.autoInject .*did you mean "auto_inject"/,
    /^bindings\[0\]\.lifecycle .*did you mean "singleton"/,
    /^bindings\[1\]\.modules .*top level/,
    /^bindings\[1\]\.factory is missing; add/,
    /^bindings\[1\]\.lifecycle is missing; add transient/,
    /^bindings\[1\]\.token must be a name/,
    /^bindings\[1\]\.async_factory must be true or false, not "yes"$/,
    /^bindings\[2\] must be a table/,
    /^modules\[2\] .*no file .*gone\/module\.ts or .*gone\/module\.js$/,
    /^bindings\[3\]\.token .*db\.js; an alias may not hold a "\."$/,
    /^bindings\[3\]\.factory .*no file .*gone\.ts$/,
    /^bindings\[4\]\.token .*not a name/,
    /^bindings\[4\]\.factory .*not a name/,
    /^bindings\[5\]\.factory .*not a name; write "\.\/file\.ts#Export"/,
  ]);
  assertEquals("trapWasImported" in globalThis, false);
  const error = await assertRejects(() => loadContainer(file), ConfigurationError);
  assertEquals(new Set(error.problems.map((problem) => problem.file)), new Set([file]));
});

Deno.test("a file that is no config says why", async () => {
  const cases: [string, string | Uint8Array, RegExp][] = [
    ["bad.toml", "bindings = [", /^is not valid TOML: /],
    ["bad.json", '{"bindings": [],}', /^is not valid JSON: /],
    ["bad.yaml", "bindings: [", /^is not valid YAML: /],
    ["app.ini", "", /^must end in \.toml/],
    ["latin.toml", Uint8Array.of(10, 35, 0xe9), /^cannot be read: line 2 is not valid UTF-8/],
    ["empty.json", "", /^bindings is missing/],
    ["comment.yaml", "# nothing\n", /^bindings is missing/],
    ["null.yaml", "bindings:\n", /^bindings must be a list, which may be \[\], not null$/],
    ["table.toml", '[bindings]\ntoken = "a"', /write \[\[bindings\]\]/],
    ["list.json", "[]", /^must hold a table .* not a list$/],
    ["proto.json", '{"bindings": [], "__proto__": {}}', /^__proto__ is not a known key/],
  ];
  await using folder = await folderOf({
    ...Object.fromEntries(cases.map(([name, content]) => [name, content])),
    "folder.toml/file": "",
  });
  for (const [name, , pattern] of cases) {
    assertAllMatch(await problemsOf(`${folder.path}/${name}`), [pattern]);
  }
  assertAllMatch(await problemsOf(`${folder.path}/gone.toml`), [/^does not exist/]);
  assertAllMatch(await problemsOf(`${folder.path}/folder.toml`), [/^cannot be read/]);
  assertAllMatch(await problemsOf(new URL("memory:/app.toml")), [/^is not local/]);
  assertAllMatch(await problemsOf(undefined!), [/not undefined$/]);
});

Deno.test("modules in two places are not merged", async () => {
  const table = '[[bindings]]\ntoken = "a"\nfactory = "make"\nlifecycle = "scoped"\nmodules = []';
  await using folder = await folderOf({ "app.toml": `modules = []\n${table}` });
  const problems = await problemsOf(`${folder.path}/app.toml`, { names: { make: String } });
  assertAllMatch(problems, [/^bindings\[0\]\.modules .*top level, once/]);
});

Deno.test("failed imports and missing exports are listed together", async () => {
  await using folder = await folderOf({
    "ok.ts": "export class Clock {}",
    "throws.ts": "throw new Error('no settings');",
  });
  const config = { bindings: [bind("ok.Clok", "./throws.ts#make"), bind("a", "ok.toString")] };
  assertAllMatch(await problemsOf(config, { base: folder.path }), [
    /^bindings\[0\]\.token names "Clok", .*did you mean "Clock"/,
    /^bindings\[0\]\.factory cannot be imported from .*throws\.ts: no settings$/,
    /^bindings\[1\]\.factory names "toString", .*it exports Clock$/,
  ]);
  const error = await assertRejects(() => loadContainer(config, { base: folder.path }));
  assertStringIncludes(String((error as Error).cause), "no settings");
});

Deno.test("names that stand for the wrong thing are listed together", async () => {
  const names = {
    "a.number": 3,
    "a.make": () => 1,
    "a.unmarked": (clock: unknown) => clock,
    "a.marked": inject(["clock"], (clock) => clock),
    "a.circular": Object.assign(() => 1, { inject: [undefined] }),
    "a.failing": { register: () => JSON.parse("{") },
  };
  const config = {
    modules: ["a.number", "a.failing"],
    bindings: [
      bind("a.number", "a.make"),
      bind("a", "a.number"),
      bind("b", "a.unmarked", { auto_inject: true }),
      bind("c", "a.marked"),
      bind("d", "a.circular"),
      bind("e", "a.make"),
      bind("e", "a.make", { lifecycle: "scoped" }),
    ],
  };
  assertAllMatch(await problemsOf(config, { names }), [
    /^modules\[0\] is not a module/,
    /^modules\[1\] failed to register: /,
    /^bindings\[0\]\.token is 3; name a class/,
    /^bindings\[1\]\.factory is not a class or a function/,
    /^bindings\[2\]\.auto_inject .*declares nothing/,
    /^bindings\[3\]\.auto_inject must be true, as .* needs clock$/,
    /^bindings\[4\]\.factory has a bad inject list/,
    /^bindings\[6\]\.token is bound by bindings\[5\] already/,
  ]);
  const unknown = { bindings: [bind("a", "a.mak"), bind("b", "constructor")] };
  assertAllMatch(await problemsOf(unknown, { names }), [
    /did you mean "a.make"/,
    /not in the names/,
  ]);

  const unbound = { bindings: [bind("c", "a.marked", { auto_inject: true })] };
  await assertRejects(() => loadContainer(unbound, { names }), BindingError, "c -> clock");
});
