import { assertEquals } from "@std/assert";
import { loadConfig, validate } from "../../../release/mod.ts";
import { apiAndChart } from "../../support/fixtures.ts";
import { Repo } from "../../support/repo.ts";

Deno.test("a sound repository has no findings", () => {
  using repo = apiAndChart();
  assertEquals(repo.json("validate", "--strict"), {
    findings: [],
    summary: { errors: 0, warnings: 0, info: 0 },
  });
});

Deno.test("every check reports, in order", () => {
  using repo = new Repo({
    "wharf.toml": `[project]
      state_file = "state.json"
      [components.a]
      paths = ["a/**", "shared/**"]
      bump_files = [{ file = "a/V" }, { file = "a/gone" }]
      mirrors = [{ file = "b/M" }, { file = "a/M" }, { file = "nobody/M" }]
      depends_on = ["b"]
      changelog = "a"
      [components.b]
      paths = ["b/**", "shared/**"]
      bump_files = [{ file = "b/V" }]
      mirrors = [{ file = "a/M" }]
      depends_on = ["a"]
      writers = [${
      ["absent", "binary", "prose"].map((name) =>
        `{ type = "debian-changelog", file = "b/${name}" }`
      )
    }]
      [plugins.nope]`,
    "state.json": JSON.stringify({
      version: 1,
      components: { old: { version: "1.0.0" }, a: { version: "0.9.0" } },
    }),
    ...{
      "a/V": "1.0.0",
      "a/M": "",
      "b/M": "",
      "b/V": "latest",
      "b/binary": "\0",
      "b/prose": "hello",
      "shared/1": "",
      "shared/2": "",
    },
  });
  const { code, stdout } = repo.tryWharf("validate", "-o", "json");
  const { findings, summary } = JSON.parse(stdout);
  assertEquals([code, summary, Object.keys(findings[0])], [
    1,
    { errors: 10, warnings: 3, info: 2 },
    ["level", "check", "component", "message"],
  ]);
  assertEquals(
    findings.map(({ level, check, component }: Record<string, string>) =>
      `${level} ${check} ${component}`
    ),
    [
      "error bump_files_exist a",
      "error path_overlap b",
      "warning mirror_self_target a",
      "info mirror_target_unowned a",
      "error trigger_cycle null",
      "error mirror_cycle null",
      "error changelog_not_a_file a",
      "error version_unwritable a",
      "error version_unreadable b",
      "info debian_changelog_missing b",
      "error debian_changelog_unreadable b",
      "error debian_changelog_unparseable b",
      "warning state_unknown_component old",
      "warning state_drift a",
      "error plugin:nope null",
    ],
  );
});

Deno.test("the level of an overlap follows the policy", async () => {
  using repo = new Repo({ "x": "" });
  for (
    const [policy, levels] of [["first-match", ["warning"]], ["all", ["info"]], [
      "allow",
      [],
    ]] as const
  ) {
    repo.write({
      "wharf.toml":
        `[project]\noverlap_policy = "${policy}"\n[components.a]\npaths = ["x"]\n[components.b]\npaths = ["*"]`,
    });
    assertEquals((await validate(loadConfig(repo.path))).map(({ level }) => level), [...levels]);
  }
});

Deno.test("the commits that a plan passes over with a warning are all listed, as infos", async () => {
  using repo = apiAndChart();
  repo.commit("fix: tidy up (#7)\n\n* feat!: drop v1", "src/x");
  repo.commit("[WEB-12] feat: add orders", "src/x");
  const findings = await validate(loadConfig(repo.path));
  assertEquals(findings.map(({ level, check }) => `${level} ${check}`), [
    "info commit_prefix",
    "info squash_body",
  ]);
});
