// What each command prints for people.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { apiAndChart, masked, monorepo } from "../../support/fixtures.ts";
import { Folder } from "../../support/repo.ts";

Deno.test("plan, explain, changed, changelog, release-notes, artifacts and get", () => {
  using repo = apiAndChart({ api: 'artifacts = [{ type = "docker", ref = "r:{version}" }]' });
  const text = (line: string) => masked(repo.wharf(...line.split(" ")));
  assertEquals(
    text("explain api"),
    "api: no bump pending; it stays at 1.2.0\nCommits count from api-v1.2.0.\n",
  );
  assertEquals(
    text("changelog -c api -o md"),
    "## api (since api-v1.2.0)\n\n_No notable changes._\n",
  );
  repo.commit("feat(x): add orders", "src/x", "src/y");
  const mirror =
    "chart: 0.4.0 → 0.4.1 (patch)\n  • mirror cascade from api (charts/myapp/Chart.yaml:appVersion)\n";
  assertEquals(
    text("plan"),
    `api: 1.2.0 → 1.3.0 (minor)\n  • SHA feat(x): add orders\n\n${mirror}`,
  );
  assertStringIncludes(
    text("explain api"),
    "  • SHA feat(x): add orders\n    asks for: minor\n    src/x\n    src/y\n",
  );
  assertEquals(text("changed"), "api\nchart\n");
  assertEquals(
    text("changelog"),
    "api 1.2.0 → 1.3.0\n  - feat(x): add orders (SHA)\n\nchart 0.4.0 → 0.4.1\n  no changes\n",
  );
  const features =
    "## api 1.2.0 → 1.3.0\n\n### Features\n\n- **x**: add orders (`SHA`)\n\n## chart 0.4.0 → 0.4.1\n\n";
  assertEquals(text("changelog -o md"), `${features}_No notable changes._\n`);
  assertEquals(
    text("release-notes --all"),
    `${features}### Dependencies\n\n- Track \`api\` \`1.3.0\`\n`,
  );
  assertEquals(text("release-notes chart -o text"), "chart 0.4.0 → 0.4.1\n  - follows api 1.3.0\n");
  assertEquals(text("artifacts api"), "api (1.2.0)\n  [docker] r:1.2.0\n");
  assertEquals(text("get chart.version"), "0.4.0\n");
});

Deno.test("step summaries are appended", () => {
  using repo = monorepo({ a: "1.0.0" });
  const summary = ["--summary", "../summary.md"];
  repo.wharf("bump", ...summary);
  assertEquals(repo.exists("../summary.md"), false);
  repo.wharf("plan", ...summary);
  repo.commit("feat: add <b>", "a/x");
  repo.wharf("plan", ...summary);
  repo.wharf("bump", "-n", ...summary);
  repo.release(...summary);
  const released =
    "| component | current | next | kind | tag |\n| --- | --- | --- | --- | --- |\n| `a` | `1.0.0` | `1.1.0` | minor |";
  assertEquals(masked(repo.read("../summary.md")).split("\n\n"), [
    "## Release plan",
    "_No bumps pending._",
    "## Release plan",
    "| component | current | next | kind |\n| --- | --- | --- | --- |\n| `a` | `1.0.0` | `1.1.0` | minor |",
    "### `a` - 1.0.0 → 1.1.0 (minor)",
    "- SHA feat: add &lt;b&gt;",
    "## Would release",
    `${released} \`-\` |`,
    "## Released",
    `${released} \`a-v1.1.0\` |`,
    `**Release commit:** \`${repo.head().slice(0, 12)}\``,
    "**Tags created:** `a-v1.1.0`\n",
  ]);
});

Deno.test("graph, in its three forms", () => {
  using repo = monorepo({
    api: '1.0.0\nmirrors = [{ file = "end/c.yaml", key = "v" }]',
    web: '1.0.0\ndepends_on = ["api"]',
    end: '1.0.0\ndepends_on = ["web"]',
  });
  assertEquals(
    repo.wharf("graph"),
    "api\n├── end (mirror end/c.yaml:v)\n└── web (depends_on)\n    └── end (depends_on)\n",
  );
  assertEquals(
    repo.wharf("graph", "-o", "mermaid", "-c", "web"),
    'graph LR\n    web\n    _1["end"]\n    web -->|"depends_on"| _1\n',
  );
  assertEquals(
    repo.wharf("graph", "-odot", "-cweb"),
    'digraph multicz {\n  rankdir=LR;\n  "web";\n  "end";\n  "web" -> "end" [label="depends_on"];\n}\n',
  );
});

Deno.test("check reads the first line, of a file or of standard input", () => {
  using folder = new Folder();
  const check = (message: string | Uint8Array, ...flags: string[]) => {
    folder.write({ "message": message });
    return folder.tryWharf("check", "message", ...flags).code;
  };
  for (
    const good of [
      "\ufeff# a comment\n\nfeat(x)!: y\r\nanything",
      "Merge branch 'x'",
      "fixup! wip",
      Uint8Array.from([..."fix: caf\xe9"], (c) => c.charCodeAt(0)),
    ]
  ) {
    assertEquals(check(good), 0);
  }
  assertEquals([
    check(""),
    check("feat:"),
    check("deprecate: x"),
    check("feat: x", "--type", "fix"),
    check("wip: x", "--type", "wip"),
  ], [1, 1, 1, 1, 0]);
  folder.write({
    "wharf.toml": '[project]\nbump_rules = { deprecate = "minor" }\n[components.a]\npaths = ["a"]',
  });
  assertEquals(
    folder.shell(
      "echo 'deprecate: x' | wharf check -; echo 'feta: x' | wharf check - 2>&1 | cut -c-56 || true",
    ),
    'error: unknown commit type "feta" (did you mean "feat"?)\n',
  );
  folder.fails(["check", "absent"], "cannot read absent");
});

Deno.test("init writes a config once, and prints or detects without writing", () => {
  using folder = new Folder({
    "app/package.json": '{ "name": "@x/web", "version": "1.0.0" }',
    "empty/README": "",
  });
  assertStringIncludes(folder.wharf("init", "-p", "app", "--print"), "[components.web]");
  assertEquals(Object.keys(folder.json("init", "--detect")), ["web"]);
  assertEquals(folder.exists("wharf.toml") || folder.exists("app/wharf.toml"), false);
  folder.fails(["init", "-p", "empty"], "found no package", "--bare");
  folder.fails(["init", "--detect", "--print"], "--detect");
  assertStringIncludes(folder.wharf("init"), "wrote wharf.toml with 1 component");
  folder.fails(["init", "--bare"], "wharf.toml already exists", "--force");
  folder.wharf("init", "--bare", "-f");
  assertEquals(Object.keys(folder.json("config").components), ["app"]);
  folder.write({ "app/multicz.toml": "" });
  folder.fails(["init", "-p", "app"], "app/multicz.toml already exists");
});
