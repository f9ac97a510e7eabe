// The binary, built as a release builds it.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { DENO_CONFIG, ON_JSR, ROOT } from "../../scripts/checkout.ts";
import { Project } from "../release/ship/support.ts";
import { monorepo } from "../support/fixtures.ts";
import { TOKEN } from "../support/forges/mod.ts";
import { Folder, isInstalled } from "../support/repo.ts";
import { runAction } from "./action.ts";
import { install, serveRelease } from "./downloads.ts";
import { assertEveryCommandWorks } from "./every_command.ts";
import { MANIFEST, ON_WINDOWS, pathWithOnly, stdoutOf } from "./support.ts";

// A network that reaches JSR is taken to reach the runtime that `deno compile` downloads.
const CAN_COMPILE = ON_JSR || Deno.env.has("WHARF_COMPILE") || Deno.env.has("DENORT_BIN");
const WHY_NOT = CAN_COMPILE ? "" : " (skipped: set WHARF_COMPILE or DENORT_BIN)";
const CAN_DOWNLOAD = !ON_WINDOWS && ["curl", "jq"].every(isInstalled);

Deno.test(`the binary${WHY_NOT}`, { ignore: !CAN_COMPILE }, async (t) => {
  using folder = new Folder();
  const binary = compile(folder);

  await t.step(
    "runs every command with only git",
    () =>
      assertEveryCommandWorks([binary], (repo) => {
        const env: Record<string, string> = { DENO_DIR: `${repo.parent}/empty-cache` };
        // Git for Windows cannot be run through a link.
        if (!ON_WINDOWS) env.PATH = pathWithOnly(repo, "git");
        return env;
      }),
  );

  await t.step({
    name: `is installed by the script and the action${CAN_DOWNLOAD ? "" : " (needs curl and jq)"}`,
    ignore: !CAN_DOWNLOAD,
    fn: () => assertInstallsAndReleases(Deno.readFileSync(binary)),
  });
});

/** Returns the path of a copy in the folder, away from the source. */
function compile(folder: Folder): string {
  const replacement = Deno.env.get("WHARF_COMPILE");
  if (replacement) {
    // Another version of Deno would empty the caches that the other tests are using.
    folder.script("compile", `DENO_DIR='${folder.parent}/cache' exec '${replacement}' "$@"`);
    folder.env.WHARF_COMPILE = `${folder.path}/compile`;
  }
  const script = ["run", "-A", "--config", DENO_CONFIG, `${ROOT}scripts/compile.ts`];
  stdoutOf(folder.run(Deno.execPath(), ...script));
  const name = ON_WINDOWS ? "wharf.exe" : "wharf";
  Deno.copyFileSync(`${ROOT}dist/${name}`, `${folder.path}/${name}`);
  return `${folder.path}/${name}`;
}

async function assertInstallsAndReleases(binary: Uint8Array): Promise<void> {
  await using project = await Project.of(monorepo({ a: "1.0.0" }));
  const { repo, forge } = project;
  project.land("feat: more", "a/file");
  const isForThisMachine = (asset: string) => asset === `wharf-${Deno.build.target}`;
  await using server = serveRelease(MANIFEST.version, (it) => isForThisMachine(it) ? binary : "");

  const program = stdoutOf(await install(repo, server.url, MANIFEST.version, "../bin")).trim();
  assertStringIncludes(stdoutOf(repo.run(program, "--version")), MANIFEST.version);

  repo.env = { ...forge.env, GITHUB_TOKEN: "", HOME: repo.parent };
  async function outputsOfRun() {
    const result = await runAction(repo, server.origin, {
      "inputs.version": MANIFEST.version,
      "inputs.run": "publish\npr",
      "github.token": TOKEN,
    });
    stdoutOf(result);
    return result.outputs;
  }
  const { plan, released } = await outputsOfRun();
  assertEquals([JSON.parse(plan!).bumps.a.kind, released], ["minor", "[]"]);
  project.merge("squash");
  assertEquals(JSON.parse((await outputsOfRun()).released!)[0].tag, "a-v1.1.0");
}
