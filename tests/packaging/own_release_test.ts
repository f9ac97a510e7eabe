import { assertEquals, assertStringIncludes } from "@std/assert";
import { isInstalled, Repo } from "../support/repo.ts";
import { Runner, stepsOf } from "./pipeline.ts";
import { copyWorkTree, MANIFEST } from "./support.ts";

const ignore = !isInstalled("jq") || !isInstalled("sha256sum");

Deno.test("the release workflow releases a copy of this repository", { ignore }, () => {
  using repo = new Repo();
  copyWorkTree(repo);
  repo.commit("feat: start");
  assertStringIncludes(repo.wharf("validate", "--strict"), "no issues");
  const [major, minor] = MANIFEST.version.split(".");
  const next = `${major}.${Number(minor) + 1}.0`;

  const remote = repo.addRemote();
  using runner = new Runner(remote, "-B", "main", "origin/main");
  const job = (name: string) => stepsOf(".github/workflows/release.yml", "jobs", name);
  runner.runSteps(job("bump"));
  assertEquals(repo.git("--git-dir", remote, "tag", "--points-at", "main"), `v${next}`);
  const [deno, npm, lock] = ["deno.json", "package.json", "package-lock.json"]
    .map((name) => JSON.parse(runner.read(name)));
  for (const { version } of [deno, npm, lock, lock.packages[""]]) assertEquals(version, next);

  runner.runSteps(job("bump"));
  assertEquals(runner.read("../output"), `tag=v${next}\ntag=\n`);

  // In place of the step that compiles, which downloads five runtimes.
  runner.write({ "dist/wharf-a": "a", "dist/wharf-b.exe": "b" });
  runner.runSteps(job("binaries").slice(1), {
    "github.token": "token",
    "needs.bump.outputs.tag": `v${next}`,
  });
  assertEquals(
    runner.shell("cd dist && sha256sum --check SHA256SUMS"),
    "wharf-a: OK\nwharf-b.exe: OK\n",
  );
  assertStringIncludes(runner.read("dist/notes.md"), "start");
  assertStringIncludes(runner.read("../calls"), "dist/wharf-a dist/wharf-b.exe dist/SHA256SUMS");
});
