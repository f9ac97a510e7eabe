// The release workflow, on a copy of this repository, with a mock forge and JSR on loopback.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { Project } from "../release/ship/support.ts";
import { wharfScript } from "../support/cli.ts";
import { TOKEN } from "../support/forges/mod.ts";
import { Repo } from "../support/repo.ts";
import { ASSETS, test } from "./downloads.ts";
import { LocalJsr } from "./local_jsr.ts";
import { ON_MAIN, Runner, stepsOf } from "./pipeline.ts";
import { cacheWithOurNpmPackages, copyWorkTree, MANIFEST } from "./support.ts";

/** Compiling would download five runtimes, and jsr_test.ts has the package's types checked. */
const DENO = `here=$(dirname "$0")
case "$1 $2" in
  "task wharf") shift 2; exec sh "$here/binary" "$@" ;;
  "task compile")
    shift 2; mkdir dist
    for target; do cp "$here/binary" "dist/wharf-$(echo "$target" | sed 's/msvc/&.exe/')"; done ;;
  *) exec '${Deno.execPath()}' "$@" --no-check ;;
esac`;

const job = (name: string) => stepsOf(".github/workflows/release.yml", "jobs", name);

test("the release workflow releases this repository", ["curl", "jq", "sha256sum"], async () => {
  await using jsr = new LocalJsr();
  const repo = new Repo();
  copyWorkTree(repo);
  repo.commit("feat: start");
  await using project = await Project.of(repo);
  const { forge } = project;
  assertStringIncludes(repo.wharf("validate", "--strict"), "no issues");
  const [major, minor] = MANIFEST.version.split(".");
  const next = `${major}.${Number(minor) + 1}.0`;

  /** Returns the version that the job released. */
  async function release(): Promise<string | undefined> {
    await using runner = new Runner(forge, ON_MAIN);
    runner.script("../bin/deno", DENO);
    runner.write({ "../bin/binary": wharfScript() });
    runner.context["github.token"] = TOKEN;
    Object.assign(runner.env, {
      JSR_URL: jsr.url,
      JSR_TOKEN: "token-for-this-test",
      DENO_DIR: cacheWithOurNpmPackages(runner),
      DENO_NO_UPDATE_CHECK: "1",
    });
    await runner.runSteps(job("release"));
    return runner.context["steps.publish.outputs.version"];
  }

  assertEquals(await release(), undefined);
  const merged = project.merge("squash");
  const [deno, npm, lock] = ["deno.json", "package.json", "package-lock.json"]
    .map((name) => JSON.parse(repo.read(name)));
  for (const { version } of [deno, npm, lock, lock.packages[""]]) assertEquals(version, next);

  // The run for the merge never started, because this commit came too soon after it.
  project.land("fix: later", "text/later.ts");
  assertEquals(await release(), next);
  assertEquals(project.onRemote("rev-parse", `v${next}^{}`), merged);
  const { version, files } = jsr.packages.get(MANIFEST.name)!;
  assertEquals([version, "/text/later.ts" in files], [next, false]);
  assertStringIncludes(forge.openPullRequests()[0]!.body, "later");

  const { assets } = forge.releases.at(-1)!;
  assertEquals(
    new Set(assets.map(({ name }) => name)),
    new Set([...ASSETS, "SHA256SUMS", "install.sh"]),
  );
  await using runner = new Runner(forge, ON_MAIN, next);
  for (const { name, content } of assets) runner.downloads.files[name] = new Uint8Array(content);
  Object.assign(runner.context, {
    "needs.release.outputs.version": next,
    "github.server_url": runner.downloads.origin,
    "github.repository": "acme/wharf",
  });
  assertStringIncludes(await runner.runSteps(job("install")), "no issues");
});
