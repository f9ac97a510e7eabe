// Publishes this work tree, with its own deno.json, to a registry on this machine, and uses it from
// there. The checks that only JSR's servers make are not made.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { dirname } from "node:path";
import { ROOT } from "../../scripts/checkout.ts";
import { monorepo } from "../support/fixtures.ts";
import { runAsync } from "../support/process.ts";
import { Folder } from "../support/repo.ts";
import { LocalJsr } from "./local_jsr.ts";
import {
  cacheWithOurNpmPackages,
  documentedPermissions,
  MANIFEST,
  ON_WINDOWS,
  stdoutOf,
  WITHOUT_LOADER_VARIABLES,
  workTreeFiles,
} from "./support.ts";

const FOR_USERS =
  /^((container|release|text|schemas)\/.*|(mod|cli)\.ts|deno\.json|README\.md|LICENSE)$/;

const APP = `
import { loadContainer } from "@wharf/wharf";
import { withScope } from "@wharf/wharf/http";
import { checkCommitMessage } from "@wharf/wharf/release";
import { Clock } from "./clock.ts";

const container = await loadContainer("container.yaml");
const handler = withScope(container, () => new Response(container.resolve(Clock).now));
console.log(await (await handler(new Request("http://localhost/"))).text());
console.log(checkCommitMessage("fix: it"));
`;

Deno.test("JSR", { ignore: ON_WINDOWS }, async (t) => {
  await using jsr = new LocalJsr();
  using app = new Folder({ "deno.json": "{}" });
  const env = { JSR_URL: jsr.url, DENO_DIR: cacheWithOurNpmPackages(app), NO_COLOR: "1" };

  /** Asynchronous, because this process must go on serving the registry. */
  async function deno(cwd: string, ...args: string[]): Promise<string> {
    return stdoutOf(await runAsync([Deno.execPath(), ...args], { cwd, env }));
  }

  await t.step("a dry run passes, with no slow types", async () => {
    await deno(ROOT, "publish", "--dry-run", "--allow-dirty");
    assertEquals(jsr.packages.has(MANIFEST.name), false);
  });

  await t.step("the package holds the files that users need, and no others", async () => {
    await deno(ROOT, "publish", "--allow-dirty", "--no-check", "--no-provenance", "--token=none");
    assertEquals(
      Object.keys(jsr.packages.get(MANIFEST.name)!.files).sort(),
      workTreeFiles().filter((name) => FOR_USERS.test(name)).map((name) => `/${name}`).sort(),
    );
  });

  await t.step("deno add gives the three libraries", async () => {
    app.write({
      "app.ts": APP,
      "clock.ts": 'export class Clock { now = "noon"; }',
      "container.yaml":
        "bindings:\n  - token: ./clock.ts#Clock\n    factory: ./clock.ts#Clock\n    lifecycle: transient\n",
    });
    await deno(app.path, "add", `jsr:${MANIFEST.name}`);
    assertEquals(await deno(app.path, "run", "--allow-read=.", "app.ts"), "noon\nnull\n");
  });

  const cli = `jsr:${MANIFEST.name}/cli`;

  await t.step("deno install gives the command", async () => {
    const flags = ["--global", "--root", app.parent, "--allow-all", "--name", "wharf"];
    await deno(app.parent, "install", ...flags, cli);
    const result = await runAsync([`${app.parent}/bin/wharf`, "--version"], {
      cwd: app.path,
      env: { ...env, PATH: `${dirname(Deno.execPath())}:${Deno.env.get("PATH")}` },
    });
    assertEquals(stdoutOf(result), `wharf ${MANIFEST.version}\n`);
  });

  await t.step("once cached, it releases with the least permissions and no registry", async () => {
    using repo = monorepo({ api: "1.0.0" });
    repo.commit("feat: add", "api/main.ts", { "package.json": "{}", "deno.json": "{}" });
    await deno(repo.path, "run", "--no-config", cli, "--version");
    repo.env = env;
    const offline = [
      ...WITHOUT_LOADER_VARIABLES,
      Deno.execPath(),
      "run",
      "--no-config",
      "--cached-only",
      "--no-prompt",
    ];
    const result = repo.run(...offline, ...documentedPermissions("bump"), cli, "bump", "-Ct");
    assertStringIncludes(stdoutOf(result), "tagged api-v1.1.0");
    assertEquals(repo.git("status", "--short"), "");
  });
});
