// What holds for every kind of lock file, shown with npm's.

import {
  assert,
  assertEquals,
  assertMatch,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { loadConfig, writeSnapshot } from "../../../release/mod.ts";
import { encodeText } from "../../../text/encoding.ts";
import { Repo } from "../../support/repo.ts";
import { json, lockingConfig, release, withoutSetting } from "./support.ts";

const CONFIG = lockingConfig("core/package.json");
const OFF = withoutSetting(CONFIG, "update_lock_files");
const LOCK = "core/package-lock.json";
const REMEDY = "run `npm install --package-lock-only` in core";
const STALE = `${LOCK} stays out of date; set project.update_lock_files = true, or ${REMEDY}`;

function lockAt(version: string, lockfileVersion = 3): string {
  return json({ name: "core", version, lockfileVersion, packages: { "": { version } } });
}

function repoWith(config: string, files = {}): Repo {
  return new Repo({
    "wharf.toml": config,
    "core/package.json": json({ name: "core", version: "1.2.0" }),
    [LOCK]: lockAt("1.2.0"),
    ...files,
  });
}

async function warningsOf(repo: Repo, options = {}): Promise<string[]> {
  return (await release(repo, { core: "minor" }, options)).warnings;
}

Deno.test("a dry run names the lock file, and the release commits it", () => {
  using repo = repoWith(CONFIG);
  const force = ["bump", "--force", "core:minor"];
  assertStringIncludes(repo.wharf(...force, "--dry-run"), `would write ${LOCK}`);
  assertEquals(repo.git("status", "--porcelain"), "");
  repo.wharf(...force, "--commit", "--tag");
  assertEquals(`${repo.git("show", `core-v1.3.0:${LOCK}`)}\n`, lockAt("1.3.0"));
});

Deno.test("without the setting, the file stays and gets a warning, in a dry run too", () => {
  using repo = repoWith(OFF);
  for (const flag of ["--dry-run", "--commit"]) {
    const { code, stderr } = repo.tryWharf("bump", "--force", "core:minor", flag);
    assertEquals([code, stderr], [0, `warning: ${STALE}\n`]);
  }
  assertEquals(repo.read(LOCK), lockAt("1.2.0"));
});

Deno.test("a lock file that a post_bump command refreshes gets no warning", async () => {
  const allowed = OFF.replace("[project]", '[project]\npost_bump_policy = "allow"');
  using repo = repoWith(`${allowed}post_bump = ["cp fresh.json ${LOCK}"]\n`, {
    "fresh.json": lockAt("1.3.0"),
  });
  assertMatch((await warningsOf(repo, { dryRun: true })).join(), /unless a post_bump command/);
  assertEquals(await warningsOf(repo), []);

  using idle = repoWith(`${allowed}post_bump = ["true"]\n`);
  assertEquals(await warningsOf(idle), [STALE]);
});

Deno.test("a lock file that the config writes gets no warning", async () => {
  const mirrors = ["version", 'packages[""].version']
    .map((key) => `{ file = "${LOCK}", key = '${key}' }`);
  using repo = repoWith(`${OFF}mirrors = [${mirrors}]\n`);
  assertEquals(await warningsOf(repo), []);
  assertEquals(repo.read(LOCK), lockAt("1.3.0"));
});

Deno.test("a lock file keeps its encoding, line endings and layout", async () => {
  const layouts = [
    (text: string) => encodeText(text.replaceAll("\n", "\r\n"), "utf-8-bom"),
    (text: string) => encodeText(text.replaceAll("  ", "\t"), "utf-16le"),
    (text: string) => encodeText(JSON.stringify(JSON.parse(text)), "utf-8"),
  ];
  for (const store of layouts) {
    using repo = repoWith(CONFIG, { [LOCK]: store(lockAt("1.2.0")) });
    assertEquals(await warningsOf(repo), []);
    assertEquals(Deno.readFileSync(`${repo.path}/${LOCK}`), store(lockAt("1.3.0")));
  }
});

Deno.test("a lock file that cannot be read stays, and does not stop the release", async () => {
  const broken = {
    [`<<<<<<< ours\n${lockAt("1.2.0")}`]: "cannot read",
    [lockAt("1.2.0", 99)]: "wharf does not know version 99 of its format",
  };
  for (const [text, reason] of Object.entries(broken)) {
    using repo = repoWith(CONFIG, { [LOCK]: text, "tests/broken/package-lock.json": text });
    const [warning, ...others] = await warningsOf(repo);
    assert(warning!.startsWith(`${LOCK} may be out of date: ${reason}`), warning);
    assertEquals([others, repo.read(LOCK)], [[], text]);
  }
});

Deno.test("a lock file that git does not track is left alone", async () => {
  using repo = repoWith(CONFIG, { ".gitignore": "package-lock.json\n" });
  assertEquals(await warningsOf(repo), []);
  assertEquals(repo.read(LOCK), lockAt("1.2.0"));
});

Deno.test("uncommitted edits in a lock file are not committed unasked", async () => {
  using repo = repoWith(CONFIG);
  repo.write({ [LOCK]: `${lockAt("1.2.0")}\n` });
  await assertRejects(() => warningsOf(repo), Error, LOCK);
});

Deno.test("a lock file above the config is kept in step", () => {
  const lock = (version: string) =>
    json({ lockfileVersion: 3, packages: { "js/core": { version } } });
  using repo = new Repo({
    "js/wharf.toml": CONFIG,
    "js/core/package.json": json({ name: "core", version: "1.2.0" }),
    "package-lock.json": lock("1.2.0"),
  });
  repo.cwd = "js";
  repo.wharf("bump", "--force", "core:minor", "--commit");
  assertEquals(repo.read("package-lock.json"), lock("1.3.0"));
});

Deno.test("a lock file that a sparse checkout leaves out gets a warning", async () => {
  using repo = repoWith(CONFIG);
  repo.git("sparse-checkout", "set", "--no-cone", "/*", `!/${LOCK}`);
  assertStringIncludes((await warningsOf(repo)).join(), `${LOCK} may be out of date`);
});

Deno.test("an unreadable lock file elsewhere gets a warning if it names the package's path", async () => {
  using repo = repoWith(CONFIG, {
    "demo/package-lock.json": json({ lockfileVersion: 99, packages: { "../core": {} } }),
  });
  assertStringIncludes(
    (await warningsOf(repo)).join(),
    "demo/package-lock.json may be out of date",
  );
});

Deno.test("a snapshot too has no warning for a lock file that a post_bump command refreshes", async () => {
  const allowed = OFF.replace("[project]", '[project]\npost_bump_policy = "allow"');
  using repo = repoWith(`${allowed}post_bump = ["cp fresh.json ${LOCK}"]\n`, {
    "fresh.json": lockAt("0.0.0"),
  });
  const force = [{ component: "core", kind: "patch" as const }];
  assertEquals((await writeSnapshot(loadConfig(repo.path), "try", { force })).warnings, []);
});
