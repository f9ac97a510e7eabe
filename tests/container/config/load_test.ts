import { pathToFileURL } from "node:url";
import {
  assertEquals,
  assertInstanceOf,
  assertNotStrictEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  BindingError,
  type Container,
  type ContainerBuilder,
  type ContainerConfig,
  inject,
  loadContainer,
  optional,
} from "../../../mod.ts";
import { encodeText } from "../../../text/encoding.ts";
import { folderOf } from "../support.ts";
import { APP } from "./app.ts";

const CONFIG: ContainerConfig = {
  bindings: [
    {
      token: "my_app.contracts.Clock",
      factory: "my_app.factories.system_clock",
      lifecycle: "singleton",
    },
    {
      token: "my_app.contracts.Cache",
      factory: "my_app.factories.memory_cache",
      lifecycle: "scoped",
      auto_inject: true,
    },
    {
      token: "my_app.contracts.AsyncDb",
      factory: "my_app.factories.async_db",
      lifecycle: "singleton",
      async_factory: true,
      auto_inject: true,
    },
  ],
  modules: ["my_app.modules.persistence"],
};

function linesOf(spec: object, separator: string): string[] {
  return Object.entries(spec).map(([key, value]) => key + separator + JSON.stringify(value));
}
const TABLES = CONFIG.bindings.map((spec) => `[[bindings]]\n${linesOf(spec, " = ").join("\n")}\n\n`)
  .join("");
const MODULES = 'modules = ["my_app.modules.persistence"]\n';
const YAML = `# é\nmodules: [my_app.modules.persistence]\nbindings:\n${
  CONFIG.bindings.map((spec) => `  - ${linesOf(spec, ": ").join("\n    ")}\n`).join("")
}`;
const TEXTS = {
  "modules_first.toml": `# é\n${MODULES}${TABLES}`,
  "modules_last.toml": TABLES + MODULES,
  "app.json": JSON.stringify({ $schema: "container.schema.json", ...CONFIG }, null, 2),
  "app.yaml": YAML,
  "APP.YML": YAML,
};

async function assertWired(container: Container, path: string): Promise<void> {
  const { Clock, Cache, AsyncDb } = await import(pathToFileURL(`${path}/my_app/contracts.ts`).href);
  const scope = container.scope();
  assertEquals(container.resolve(Clock), "system");
  assertEquals(scope.resolve(Cache), { clock: "system" });
  assertStrictEquals(scope.resolve(Cache), scope.resolve(Cache));
  assertNotStrictEquals(scope.resolve(Cache), container.scope().resolve(Cache));
  await container.resolveAsync(AsyncDb);
  assertEquals(container.resolve(AsyncDb), ["system", "db://"]);
  assertThrows(() => container.bindValue("more", 1), BindingError, "sealed");
}

for (const [name, text] of Object.entries(TEXTS)) {
  Deno.test(`${name} loads, in each encoding and line ending`, async () => {
    await using folder = await folderOf(APP);
    for (const encoding of ["utf-8", "utf-8-bom", "utf-16le", "utf-16be"] as const) {
      for (const ending of ["\n", "\r\n"]) {
        await Deno.writeFile(
          `${folder.path}/${name}`,
          encodeText(text.replaceAll("\n", ending), encoding),
        );
        await assertWired(await loadContainer(`${folder.path}/${name}`), folder.path);
      }
    }
  });
}

Deno.test("a config is a URL, a URL's text, or an object with a base", async () => {
  await using folder = await folderOf({ ...APP, ...TEXTS, "etc/app.yaml": YAML });
  const url = pathToFileURL(`${folder.path}/app.json`);
  for (
    const container of [
      await loadContainer(url),
      await loadContainer(url.href),
      await loadContainer(CONFIG, { base: folder.path }),
      await loadContainer(`${folder.path}/etc/app.yaml`, { base: new URL(".", url) }),
    ]
  ) await assertWired(container, folder.path);
});

Deno.test("every form of name is found, relative to the config", async () => {
  const factories = [
    "../lib/make.ts#make",
    "./near.ts#default",
    "near.ts#default",
    ".\\near.ts#default",
    "near.default",
    "node:events#EventEmitter",
    "hono#Hono",
  ];
  const bindings = factories.map((factory, i) => ({
    token: `t-${i}`,
    factory,
    lifecycle: "transient",
  }));
  const modules = ["./file.ts", "single", "./file.ts#extra", "./by_default.js", "file.ts"];
  const register = (name: string) => `register(b) { b.bind("${name}", () => 1); }`;
  await using folder = await folderOf({
    "lib/make.ts": 'export const make = () => ["far"];',
    "etc/near.ts": "export default class Near {}",
    "etc/near.js": "throw new Error('the .ts file comes first');",
    "etc/file.ts": `export function ${register("file")} export const extra = { ${
      register("extra")
    } };`,
    "etc/single.js": `export function ${register("single")}`,
    "etc/by_default.js": `export default { ${register("default")} };`,
    "etc/app.json": JSON.stringify({ bindings, modules }),
  });
  const container = await loadContainer(`${folder.path}/etc/app.json`);
  assertEquals(
    bindings.map(({ token }) => (container.resolve(token) as object).constructor.name),
    ["Array", "Near", "Near", "Near", "Near", "EventEmitter", "Hono"],
  );
  for (const name of ["file", "single", "extra", "default"]) {
    assertEquals(container.resolve(name), 1);
  }
});

Deno.test("a table supplies the names, and an alias stays a string", async () => {
  class Clock {}
  const names = {
    "./clock.ts#Clock": Clock,
    clock: inject([Clock], async (clock) => await clock),
    lenient: inject([optional(Clock)], (clock) => [clock]),
    "jsr:@scope/logging": {
      register: (builder: ContainerBuilder) => builder.bindValue("level", 3),
    },
  };
  const clock = {
    token: "./clock.ts#Clock",
    factory: "./clock.ts#Clock",
    lifecycle: "transient",
  } as const;
  const container = await loadContainer({
    modules: ["jsr:@scope/logging"],
    bindings: [
      clock,
      clock,
      {
        token: "clock",
        factory: "clock",
        lifecycle: "transient",
        auto_inject: true,
        async_factory: false,
      },
      { token: "not-injected", factory: "lenient", lifecycle: "transient" },
    ],
  }, { names });
  assertInstanceOf(await container.resolveAsync("clock"), Clock);
  assertEquals([container.resolve("level"), container.resolve("not-injected")], [3, [undefined]]);
});

Deno.test("no bindings is an empty container", async () => {
  await using folder = await folderOf({ "empty.toml": "bindings = []" });
  assertEquals((await loadContainer(`${folder.path}/empty.toml`)).has("anything"), false);
});
