import { assertEquals, assertNotMatch, assertStringIncludes } from "@std/assert";
import { DENO_CONFIG, ROOT } from "../../scripts/checkout.ts";
import { apiAndChart } from "../support/fixtures.ts";
import type { Repo, Result } from "../support/repo.ts";
import { documentedPermissions, stdoutOf, WITHOUT_LOADER_VARIABLES } from "./support.ts";

const TO_PLAN = documentedPermissions("plan");
const TO_BUMP = documentedPermissions("bump");
const RELEASE = ["bump", "--commit", "--tag", "--push"];

function pending(options: Parameters<typeof apiAndChart>[0] = {}): Repo {
  const repo = apiAndChart(options);
  repo.addRemote();
  repo.commit("feat: add", "src/main.py");
  return repo;
}

function wharfWith(permissions: string[], repo: Repo, args: string[]): Result {
  const deno = [Deno.execPath(), "run", "--no-prompt", "--config", DENO_CONFIG];
  return repo.run(...WITHOUT_LOADER_VARIABLES, ...deno, ...permissions, `${ROOT}cli.ts`, ...args);
}

function assertRefused(permissions: string[], repo: Repo, args: string[], flag: string): void {
  const state = () => repo.snapshot() + repo.git("ls-remote", "origin");
  const before = state();
  const { code, stderr } = wharfWith(permissions, repo, args);
  assertEquals(code, 1, stderr);
  assertStringIncludes(stderr, `run again with the ${flag} flag`);
  assertNotMatch(stderr, /^\s+at /m);
  assertEquals(state(), before);
}

Deno.test("the documented permissions have no network and no environment", () => {
  assertNotMatch([...TO_PLAN, ...TO_BUMP].join(" "), /--allow-(?!(read|write|run)=)/);
});

Deno.test("the permissions to plan are enough for the commands that only read", () => {
  using repo = pending({ project: "sync_dependencies = true\n[plugins.deprecation]" });
  for (const line of ["plan", "release-notes --all", "bump --dry-run"]) {
    assertStringIncludes(stdoutOf(wharfWith(TO_PLAN, repo, line.split(" "))), "1.3.0");
  }
  assertEquals(stdoutOf(wharfWith(TO_PLAN, repo, ["changed"])), "api\nchart\n");
});

Deno.test("each documented permission is needed, and its lack changes nothing", () => {
  using repo = pending();
  for (const [permissions, args] of [[TO_PLAN, ["plan"]], [TO_BUMP, RELEASE]] as const) {
    for (const missing of permissions) {
      const rest = permissions.filter((flag) => flag !== missing);
      assertRefused(rest, repo, [...args], missing.split("=")[0]!);
    }
  }
  stdoutOf(wharfWith(TO_BUMP, repo, RELEASE));
  assertStringIncludes(repo.git("ls-remote", "origin"), "refs/tags/api-v1.3.0");
});

Deno.test("a release that may write only some of its files is undone", () => {
  using repo = pending();
  for (const writable of [".git", ".git,charts", ".git,pyproject.toml,CHANGELOG.md"]) {
    assertRefused([...TO_PLAN, `--allow-write=${writable}`], repo, RELEASE, "--allow-write");
  }
});

Deno.test("a post_bump program needs its own permission", () => {
  using repo = pending({
    project: 'post_bump_policy = "allow"',
    api: 'post_bump = ["touch lock"]',
  });
  assertRefused(TO_BUMP, repo, RELEASE, "--allow-run");
  stdoutOf(wharfWith(TO_BUMP.map((flag) => flag.replace("=git", "=git,touch")), repo, RELEASE));
  assertEquals(repo.git("ls-files", "lock"), "lock");
});
