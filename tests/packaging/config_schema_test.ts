import { assertEquals } from "@std/assert";
import { Ajv } from "ajv";
import { parse } from "smol-toml";
import { loadConfig, planRelease, ReleaseError } from "../../release/mod.ts";
import { BUILT_INS } from "../../release/plugins/registry.ts";
import { configSchema } from "../../scripts/config_schema.ts";
import { Repo } from "../support/repo.ts";
import { readOurs } from "./support.ts";

const SCHEMA = JSON.parse(readOurs("schemas/wharf.schema.json"));
const matchesSchema = new Ajv({ strictTypes: false }).compile(SCHEMA);

const API = '[components.api]\npaths = ["src/**"]\n';
const LISTED = '[[components]]\nname = "api"\npaths = ["src/**"]\n';
const inProject = (line: string) => `[project]\n${line}\n${API}`;
const inBothSpellings = (line: string) => [API + line, LISTED + line];

const GOOD = [
  API,
  LISTED,
  '[[component.path]]\npath = "web"',
  ...[
    'tag_format = "v{version}"\noverlap_policy = "first-match"\nsign_tags = true',
    'changelog_sections = [{ title = "New", types = ["feat"] }]',
    'bump_rules = { docs = "patch" }\nignored_types = ["perf"]',
    'deprecation_window = 2\nfixed = [["api"]]\nrepository_url = "https://example.com/a/b"',
  ].map(inProject),
  ...[
    'bump_files = [{ file = "VERSION" }]\nmirrors = [{ file = "a.json", key = "version" }]',
    'artifacts = [{ type = "docker", ref = "a:{version}" }]\npost_bump = ["uv lock"]',
    'writers = [{ type = "debian-changelog", epoch = 1 }]',
    'triggers = []\nignored_types = ["fix"]\nformat = "default"',
    'format = "debian"\ndebian = { changelog = "debian/changelog", urgency = "low" }',
  ].flatMap(inBothSpellings),
  `${API}[plugins.deprecation]\nmode = "warning"\nscan_per_component = { api = ["src/*"] }`,
  `${API}[plugins.upstream-notes]\nmax_commits = 0`,
  `${API}[plugins.mine]\nenabled = false\nanything = 1`,
];

const BAD = [
  "",
  "[project]",
  `unknown = 1\n${API}`,
  "components = 1",
  "[components.api]",
  "[components.api]\npaths = []",
  '[components."-api"]\npaths = ["a"]',
  '[[components]]\npaths = ["a"]',
  '[[components]]\nname = "a b"\npaths = ["a"]',
  `${API}name = "api"`,
  '[[component.path]]\nglob = "web"',
  ...[
    'tag_fromat = "v{version}"',
    'overlap_policy = "last"',
    'sign_tags = "yes"',
    "deprecation_window = 0",
    "deprecation_window = 1.5",
    'bump_rules = { docs = "tiny" }',
    'changelog_sections = [{ title = "New" }]',
    'release_commit_message = " "',
    'repository_url = "example.com"',
    'ignored_types = "perf"',
  ].map(inProject),
  ...[
    'path = ["a"]',
    'bump_files = ["VERSION"]',
    'bump_files = [{ key = "version" }]',
    'changelog = ""',
    'writers = [{ type = "rpm" }]',
    'triggers = "web"',
    'debian = { urgency = "low" }',
    'format = "debian"\ndebian = { urgent = true }',
  ].flatMap(inBothSpellings),
  `${API}[plugins]\ndeprecation = true`,
  `${API}[plugins.deprecation]\nmode = "fatal"`,
  `${API}[plugins.upstream-notes]\nmax = 1`,
];

/** Plugins read their options only when there is something to plan. */
async function isUsable(repo: Repo, toml: string): Promise<boolean> {
  repo.write({ "wharf.toml": toml });
  try {
    const config = loadConfig(repo.path);
    return !toml.includes("[plugins") || (await planRelease(config)).violations.length === 0;
  } catch (error) {
    if (error instanceof ReleaseError && error.code === "config_invalid") return false;
    throw error;
  }
}

Deno.test("schemas/wharf.schema.json is what the schema task writes", () => {
  assertEquals(SCHEMA, JSON.parse(JSON.stringify(configSchema())));
});

Deno.test("the schema describes every built-in plugin", () => {
  assertEquals(Object.keys(SCHEMA.properties.plugins.properties), [...BUILT_INS.keys()]);
});

for (const [kind, configs, valid] of [["good", GOOD, true], ["bad", BAD, false]] as const) {
  Deno.test(`the schema and the loader agree on ${kind} configs`, async () => {
    using repo = new Repo({ "web/wharf.component.toml": "[components.web]" });
    repo.commit("feat: add", "src/main.ts");
    for (const toml of configs) {
      const verdicts = { schema: matchesSchema(parse(toml)), loader: await isUsable(repo, toml) };
      assertEquals({ toml, ...verdicts }, { toml, schema: valid, loader: valid });
    }
  });
}

Deno.test("the schema accepts our configs, and one with every default filled in", () => {
  using repo = new Repo({ "wharf.toml": `${API}writers = [{ type = "debian-changelog" }]` });
  const { project, components } = loadConfig(repo.path);
  const files = ["wharf.toml", "examples/fastapi-helm/wharf.toml"];
  for (const config of [...files.map((file) => parse(readOurs(file))), { project, components }]) {
    matchesSchema(config);
    assertEquals(matchesSchema.errors, null);
  }
});
