import { assertEquals, assertNotMatch, assertStringIncludes } from "@std/assert";
import { DENO_CONFIG, ROOT } from "../../scripts/checkout.ts";
import { Project } from "../release/ship/support.ts";
import { wharfCommand } from "../support/cli.ts";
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

/** From the source, as users of JSR run it, where loading a module could need a permission too. */
function commandWith(permissions: string[], args: string[]): string[] {
  const deno = [Deno.execPath(), "run", "--no-prompt", "--config", DENO_CONFIG];
  return [...WITHOUT_LOADER_VARIABLES, ...deno, ...permissions, `${ROOT}cli.ts`, ...args];
}

/** For a command that must be refused. The bundle asks for no more than the source, and starts faster. */
function bundleWith(permissions: string[], args: string[]): string[] {
  return [...WITHOUT_LOADER_VARIABLES, ...wharfCommand(["--no-prompt", ...permissions]), ...args];
}

function wharfWith(permissions: string[], repo: Repo, args: string[]): Result {
  return repo.run(...commandWith(permissions, args));
}

function assertNames({ code, stderr }: Result, flag: string): void {
  assertEquals(code, 1, stderr);
  assertStringIncludes(stderr, `run again with the ${flag} flag`);
  assertNotMatch(stderr, /^\s+at /m);
}

function assertRefused(permissions: string[], repo: Repo, args: string[], flag: string): void {
  const state = () => repo.snapshot() + repo.git("ls-remote", "origin");
  const before = state();
  assertNames(repo.run(...bundleWith(permissions, args)), flag);
  assertEquals(state(), before);
}

Deno.test("the permissions to plan and to bump have no network and no environment", () => {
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

Deno.test("under a hook's GIT_DIR, a release needs the environment", () => {
  using repo = pending();
  const worktree = `${repo.parent}/other`;
  repo.git("worktree", "add", "--quiet", "--detach", worktree);
  const underHook = (permissions: string[]) =>
    repo.run(
      "env",
      `GIT_DIR=${repo.path}/.git/worktrees/other`,
      ...commandWith(permissions, RELEASE),
    );
  const refused = underHook(TO_BUMP);
  assertEquals(refused.code, 1);
  assertStringIncludes(refused.stderr, "--allow-env");
  stdoutOf(underHook([...TO_BUMP, "--allow-env"]));
  assertStringIncludes(repo.git("tag", "--points-at", "main"), "api-v1.3.0");
});

Deno.test("pr and publish need each of their permissions, and no other", async () => {
  await using project = await Project.of(apiAndChart({ api: 'publish = ["touch ../published"]' }));
  const { repo, forge } = project;
  repo.env.TMPDIR = `${repo.parent}/temporary`;
  Deno.mkdirSync(repo.env.TMPDIR);
  const toShip = documentedPermissions("pr").map((flag) =>
    flag.replace("/tmp", repo.env.TMPDIR!).replace(
      /(?<=--allow-net=).*/,
      new URL(forge.origin).host,
    )
  );
  const run = (permissions: string[], command: string) =>
    forge.run(repo, ...commandWith(permissions, [command]));
  async function assertEachIsNeeded(command: string): Promise<void> {
    const before = project.state() + repo.snapshot();
    for (const missing of toShip) {
      const rest = toShip.filter((flag) => flag !== missing);
      assertNames(await forge.run(repo, ...bundleWith(rest, [command])), missing.split("=")[0]!);
    }
    assertEquals(project.state() + repo.snapshot(), before);
  }

  project.land("feat: add", "src/main.py");
  await assertEachIsNeeded("pr");
  assertStringIncludes(stdoutOf(await run(toShip, "pr")), "opened");
  project.merge();
  await assertEachIsNeeded("publish");
  assertNames(await run(toShip, "publish"), "--allow-run");
  stdoutOf(await run(toShip.map((flag) => flag.replace("=git", "=git,touch")), "publish"));
  assertEquals([repo.exists("../published"), forge.releases.length], [true, 4]);
});
