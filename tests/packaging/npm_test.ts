import { assert, assertEquals, assertNotMatch, assertStringIncludes } from "@std/assert";
import { monorepo } from "../support/fixtures.ts";
import { Folder, isInstalled, Repo } from "../support/repo.ts";
import { assertEveryCommandWorks } from "./every_command.ts";
import { copyWorkTree, MANIFEST, ON_WINDOWS, pathWithOnly, readOurs, stdoutOf } from "./support.ts";

const QUICKLY = ["--prefer-offline", "--no-audit", "--no-fund"];
// Empty is unset: what users build has the npm route's config, whichever these tests run on.
const USER_ENV = { WHARF_DENO_CONFIG: "" };

const APP = `
import { ContainerBuilder, loadContainer, ScopeError, token } from "@wharf/wharf";
import { currentScope, withScope } from "@wharf/wharf/http";
import * as node from "@wharf/wharf/node";
import { typedBuilder } from "@wharf/wharf/typed";

const Name = token("name");
const container = new ContainerBuilder().install(typedBuilder().bindValue(Name, "wharf")).build();
const handler = withScope(container, () => new Response(node.currentScope().resolve(Name)), { ambient: true });
console.log(await (await handler(new Request("http://localhost/"))).text());

try { currentScope(); } catch (error) { console.log(error instanceof ScopeError); }
for (const file of ["empty.toml", "empty.yaml"]) console.log((await loadContainer(file)).has(Name));
`;

// Its exports are inferred, so a library's own declarations must be able to name their types.
const TYPED_APP = `
import { ContainerBuilder, inject, lazy, token, uses } from "@wharf/wharf";
import { withScope } from "@wharf/wharf/http";
import { expressScopes } from "@wharf/wharf/node";
import { namedToken, typedBuilder } from "@wharf/wharf/typed";

export const Port = token<number>("port");
using container = new ContainerBuilder().bindValue(Port, 80).build();
export const port: number = container.resolve(Port);
export const handler = withScope(container, () => new Response());
export const middleware = expressScopes(container);
export const route = inject([Port], (port) => port + 1);
// @ts-expect-error A port is no string.
export const wrong: string = container.resolve(Port);

export const Url = namedToken("url").of<string>();
export class Db {
  static inject = uses(lazy(Url));
  constructor(readonly url: () => string) {}
}
export const storage = typedBuilder().bindClass(Db);
export const app = storage.bindValue(Url, "db://").build();
// @ts-expect-error The URL is not bound.
storage.build();
`;

/** Each pair of `module` and `moduleResolution` that can load an ES module, and the files it checks. */
const MODULE_SETTINGS = [
  ["nodenext", "nodenext", "app.mts", "app.cts"],
  ["node20", "node16", "app.mts", "app.cts"],
  ["node18", "node16", "app.mts"],
  ["node16", "node16", "app.mts"],
  ["preserve", "bundler", "app.ts"],
  ["esnext", "bundler", "app.ts"],
  ["esnext", "node10", "app.ts"],
  ["commonjs", "node10", "app.ts"],
];

/** Does what `tsc` does for each command line. One process is warm after the first. */
const COMPILE_EACH = `
const ts = require("typescript");
// As an editor does for its projects, parse the declarations of the language and of Node only once.
const OTHERS = /node_modules.(typescript|@types|undici-types)/;
const parsed = new Map();
for (const words of JSON.parse(process.argv[2])) {
  const { options, fileNames, errors } = ts.parseCommandLine(words);
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  host.getSourceFile = (name, how, ...rest) => {
    if (!OTHERS.test(name)) return parse(name, how, ...rest);
    const key = name + " " + how.impliedNodeFormat;
    if (!parsed.has(key)) parsed.set(key, parse(name, how, ...rest));
    return parsed.get(key);
  };
  const program = ts.createProgram(fileNames, options, host);
  const problems = [...errors, ...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics];
  console.log(problems.length === 0 ? "compiled" : words.join(" ") + ts.formatDiagnostics(problems, host));
}
`;

Deno.test("package.json, its lock file and deno.json have one name and version", () => {
  const lock = JSON.parse(readOurs("package-lock.json"));
  for (const { name, version } of [JSON.parse(readOurs("package.json")), lock, lock.packages[""]]) {
    assertEquals([name, version], [MANIFEST.name, MANIFEST.version]);
  }
});

Deno.test("npm install", { ignore: ON_WINDOWS || !isInstalled("npm") }, async (t) => {
  using source = new Repo();
  copyWorkTree(source);
  source.commit("chore: start");
  source.env = USER_ENV;

  await t.step("of a git URL gives a command that needs no Node", async (t) => {
    using app = install(`git+file://${source.path}`, "typescript@5.9.3", "@types/node@22.18.0");
    // As a container image or a CI cache does.
    Deno.renameSync(app.path, `${app.parent}/it's moved`);
    const wharf = `${app.parent}/it's moved/node_modules/.bin/wharf`;
    await assertEveryCommandWorks(
      [wharf],
      (repo) => ({ PATH: pathWithOnly(repo, "git", "readlink") }),
    );
    await t.step("that a signal reaches", () => assertSignalUndoesRelease(wharf));
    Deno.renameSync(`${app.parent}/it's moved`, app.path);

    await t.step("and that Node can still start", () => {
      const version = stdoutOf(app.run("node", "node_modules/.bin/wharf", "--version"));
      assertEquals(version, `wharf ${MANIFEST.version}\n`);
    });
    await t.step("and a container for Node", () => assertContainerWorks(app));
    await t.step("with types", () => assertTypesResolve(app));
    // npm has just run the `prepare` script that `npm pack` would run, and it takes long.
    Deno.renameSync(`${app.path}/node_modules/@wharf/wharf/dist`, `${source.path}/dist`);
  });

  const packed = stdoutOf(source.run("npm", "pack", "--silent", "--ignore-scripts")).trim().split(
    "\n",
  ).at(-1);
  const tarball = `${source.path}/${packed}`;

  await t.step("of a tarball, with no scripts, gives a command that releases", async (t) => {
    using app = install(tarball, "--ignore-scripts");
    const wharf = `${app.path}/node_modules/.bin/wharf`;
    // The caller's own Deno project must play no part.
    using repo = monorepo({ api: "1.0.0" });
    repo.commit("feat: add", "api/main.ts", {
      "deno.json": "{ broken",
      "package.json": "{ broken",
    });
    stdoutOf(repo.run(wharf, "bump", "--commit", "--tag"));
    assertEquals(repo.git("tag", "--points-at", "HEAD"), "api-v1.1.0");
    assertEquals(repo.run(wharf, "--nothing").code, 2);
    await t.step("that a signal reaches", () => assertSignalUndoesRelease(wharf));
  });

  await t.step("with no optional dependency gives the container, and asks for Deno", () => {
    using app = install(tarball, "--omit=optional");
    assert(!app.exists("node_modules/deno"));
    assertContainerWorks(app);
    app.env = { PATH: pathWithOnly(app, "node") };
    const { code, stderr } = app.run("node", "node_modules/.bin/wharf", "--version");
    assertEquals(code, 1);
    assertStringIncludes(stderr, "put deno on PATH");

    Deno.symlinkSync(Deno.execPath(), `${app.env.PATH}/deno`);
    assertStringIncludes(stdoutOf(app.run("node", "node_modules/.bin/wharf", "-V")), "wharf ");
  });
});

function install(...args: string[]): Folder {
  const app = new Folder({ "package.json": '{ "type": "module" }' });
  app.env = USER_ENV;
  stdoutOf(app.run("npm", "install", ...QUICKLY, ...args));
  return app;
}

function assertContainerWorks(app: Folder): void {
  app.write({
    "app.js": APP,
    "empty.toml": "bindings = []",
    "empty.yaml": "bindings: []",
  });
  assertEquals(stdoutOf(app.run("node", "app.js")), "wharf\ntrue\nfalse\nfalse\n");
}

function assertTypesResolve(app: Folder): void {
  app.write({ "app.ts": TYPED_APP, "app.mts": TYPED_APP, "app.cts": TYPED_APP });
  const runs = MODULE_SETTINGS.map(([module, resolution, ...files], index) => [
    ...["--strict", "--target", "es2022", "--module", module, "--moduleResolution", resolution],
    ...["--declaration", "--emitDeclarationOnly", "--outDir", "out"],
    // The package's own declarations are the same under each, and slow to check with Node's.
    ...index > 0 ? ["--skipLibCheck"] : [],
    ...files,
  ]);
  app.write({ "compile.cjs": COMPILE_EACH });
  const printed = stdoutOf(app.run("node", "compile.cjs", JSON.stringify(runs)));
  assertEquals(printed, "compiled\n".repeat(MODULE_SETTINGS.length));
  assertNotMatch(app.read("node_modules/@wharf/wharf/dist/npm/mod.d.ts"), /file:/);
}

async function assertSignalUndoesRelease(wharf: string): Promise<void> {
  using repo = monorepo(
    { api: `1.0.0\npost_bump = ["sh -c 'touch ../started; exec sleep 30'"]` },
    'post_bump_policy = "allow"',
  );
  repo.commit("feat: add", "api/main.ts");
  const before = repo.snapshot();
  const options = { cwd: repo.path, stdout: "null", stderr: "null" } as const;
  const child = new Deno.Command(wharf, {
    args: ["bump", "--commit"],
    ...options,
  }).spawn();
  for (const deadline = Date.now() + 20_000; !repo.exists("../started");) {
    assert(Date.now() < deadline, "the hook did not start");
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  child.kill("SIGTERM");
  assertEquals((await child.status).code, 130);
  assertEquals(repo.snapshot(), before);
}
