import { assertEquals, assertStringIncludes } from "@std/assert";
import { webAddress } from "../../../release/base/web_address.ts";
import { escapeMarkdown } from "../../../release/changelog/markdown.ts";
import { apiAndChart, masked, monorepo, releaseOf, releasesIn } from "../../support/fixtures.ts";
import { Repo } from "../../support/repo.ts";

const FILES_ONLY = { commit: false, tag: false };
const FIX = "## [1.0.1] - DATE\n\n### Fixes\n\n- mend (`SHA`)\n";

Deno.test("sections come in their order: breaking, configured, by rule, other, cascades", async () => {
  using repo = monorepo(
    { up: "1.0.0", a: '1.0.0\ndepends_on = ["up"]' },
    'other_section_title = "Other"\nbump_rules = { docs = "patch", build = "patch", ci = "none" }',
  );
  for (
    const message of [
      "chore: c",
      "docs: d",
      "build: b",
      "ci: hidden",
      "fix(x): f",
      "feat!: gone",
      "feat: one",
      "feat(y): two",
      "wip",
    ]
  ) {
    repo.commit(message, "a/x");
  }
  repo.commit("fix: u", "up/x");
  await releaseOf(repo);
  assertEquals(
    masked(repo.read("a/CHANGELOG.md")).replaceAll(" (`SHA`)", "").split("\n\n"),
    [
      "# Changelog",
      "All notable changes to this component are documented here.",
      "## [2.0.0] - DATE",
      "### Breaking changes",
      "- gone",
      "### Features",
      "- one\n- **y**: two",
      "### Fixes",
      "- **x**: f",
      "### Build",
      "- b",
      "### Docs",
      "- d",
      "### Other",
      "- c",
      "### Dependencies",
      "- Track `up` `1.0.1`\n",
    ],
  );
});

Deno.test("sections can be renamed, and a mirror can place its own line", async () => {
  using repo = monorepo(
    {
      up:
        '1.0.0\nmirrors = [{ file = "a/UP", changelog_section = "All", changelog_format = "Ship {upstream}@{upstream_version}" }]',
      a: "1.0.0",
    },
    'breaking_section_title = ""\ncascade_section_title = ""\nchangelog_sections = [{ title = "All", types = ["feat", "fix"] }]',
  );
  repo.commit("fix!: both", "up/x", { "a/UP": "1.0.0\n" });
  await releaseOf(repo);
  assertEquals(
    releasesIn(repo, "a/CHANGELOG.md"),
    "## [2.0.0] - DATE\n\n### All\n\n- both (`SHA`)\n- Ship up@2.0.0\n",
  );
});

Deno.test("a changelog keeps its preamble, its line endings and its Unreleased on top", async () => {
  const preamble =
    "\ufeff# Notes\n\n```\n## [0.0.1] an example\n```\n\n## [Unreleased]\n\n- by hand\n\n";
  const old = "## [1.0.0] - 2020-01-01\n\n- first\n\n[1.0.0]: https://example.com";
  for (const eol of ["\n", "\r\n", "\r"]) {
    using repo = monorepo({ a: "1.0.0" });
    repo.commit("fix: mend", { "a/CHANGELOG.md": (preamble + old).replaceAll("\n", eol) });
    await releaseOf(repo);
    assertEquals(
      masked(repo.read("a/CHANGELOG.md")),
      masked(`${preamble}${FIX}\n${old}`).replaceAll("\n", eol),
    );
  }
});

Deno.test("a subject stays text", async () => {
  using repo = monorepo({ a: "1.0.0" });
  repo.commit("fix(<b>): $& $1 <script>x</script> `<kept> $'` \x1b[31m {upstream}", "a/x");
  await releaseOf(repo);
  assertStringIncludes(
    repo.read("a/CHANGELOG.md"),
    "- **&lt;b&gt;**: $& $1 &lt;script&gt;x&lt;/script&gt; `<kept> $'` \\u001b[31m {upstream} (",
  );
  for (
    const [text, markdown] of [
      ["snake_case, 2 * 3 and a -> b", "snake_case, 2 * 3 and a -> b"],
      ["[click](javascript:x) ![i](u)", "\\[click\\](javascript:x) !\\[i\\](u)"],
      ["call __init__ with *args and *more", "call \\_\\_init\\_\\_ with \\*args and \\*more"],
      ["an open ` tick <i>", "an open \\` tick &lt;i&gt;"],
      ["\\`<i>`", "\\\\`<i>`"],
      ["# not a heading &amp;", "\\# not a heading &amp;amp;"],
    ]
  ) assertEquals(escapeMarkdown(text!), markdown);
});

Deno.test("bump twice without tagging gives one section, and keeps what a person added to it", async () => {
  using repo = apiAndChart({ project: 'root_changelog = "RELEASES.md"' });
  repo.commit("fix: mend", "src/x");
  await releaseOf(repo, FILES_ONLY);
  const once = repo.snapshot();
  await releaseOf(repo, FILES_ONLY);
  assertEquals(repo.snapshot(), once);

  await releaseOf(repo, { tag: false });
  repo.commit("docs: add a note", { "CHANGELOG.md": `${repo.read("CHANGELOG.md")}- by hand\n` });
  repo.commit("fix: more", "src/x");
  await releaseOf(repo);
  assertEquals(
    releasesIn(repo, "CHANGELOG.md"),
    "## [1.2.1] - DATE\n\n### Fixes\n\n- mend (`SHA`)\n- more (`SHA`)\n- by hand\n",
  );
  assertEquals(repo.read("RELEASES.md").match(/^## /gm)!.length, 1);
  assertEquals(repo.git("status", "--porcelain"), "");
});

Deno.test("an untagged section gives way when the version rises", async () => {
  using repo = monorepo({ a: "1.0.0" });
  repo.commit("fix: mend", "a/x");
  await releaseOf(repo, { tag: false });
  repo.commit("feat: more", "a/x");
  await releaseOf(repo);
  assertEquals(repo.read("a/CHANGELOG.md").match(/^## \S+/gm), ["## [1.1.0]"]);
});

Deno.test("a component that was never tagged is not bumped twice for one commit", async () => {
  using repo = monorepo({ a: "1.0.0" });
  repo.git("tag", "-d", "a-v1.0.0");
  repo.commit("fix: mend", "a/x");
  for (const options of [FILES_ONLY, FILES_ONLY, { tag: false }, { tag: false }]) {
    await releaseOf(repo, options);
  }
  assertEquals([repo.read("a/VERSION"), releasesIn(repo, "a/CHANGELOG.md")], ["1.0.1\n", FIX]);
});

Deno.test("components that share a changelog keep each other's sections", async () => {
  using repo = new Repo({
    "wharf.toml": ["a", "b"].map((name) =>
      `[components.${name}]\npaths = ["${name}/**"]\nchangelog = "LOG.md"\n`
    ).join(""),
  });
  repo.commit("fix: of a", "a/x");
  await releaseOf(repo);
  repo.commit("fix: of b", "b/x");
  for (const options of [FILES_ONLY, {}]) await releaseOf(repo, options);
  assertEquals(repo.read("LOG.md").match(/of \w/g), ["of b", "of a"]);
});

Deno.test("the root changelog lists every component's release", async () => {
  using repo = apiAndChart({ project: 'root_changelog = "RELEASES.md"' });
  repo.commit("feat(x): add orders", "src/x");
  assertEquals((await releaseOf(repo)).changelogs, [
    "CHANGELOG.md",
    "charts/myapp/CHANGELOG.md",
    "RELEASES.md",
  ]);
  const first = "## DATE\n\n### Releases\n\n- **api** minor — 1.2.0 → 1.3.0\n" +
    "- **chart** patch — 0.4.0 → 0.4.1  _(cascade from api 1.3.0)_\n\n### Features\n\n- **api**: add orders (`SHA`)\n";
  assertEquals(releasesIn(repo, "RELEASES.md"), first);
  await releaseOf(repo, { force: [{ component: "chart", kind: "minor" }] });
  assertEquals(
    releasesIn(repo, "RELEASES.md"),
    `## DATE\n\n### Releases\n\n- **chart** minor — 0.4.1 → 0.5.0\n\n${first}`,
  );
});

for (
  const [remote, pages, request, forge] of [
    ["https://user:secret@github.com/o/r.git", "https://github.com/o/r", "pull"],
    ["git@gitlab.com:group/sub/r.git", "https://gitlab.com/group/sub/r/-", "issues"],
    ["ssh://git@gitea.example.com:2222/o/r", "https://gitea.example.com/o/r", "pulls"],
    ["git@code.example.com:o/r.git", "https://code.example.com/o/r/-", "issues", "gitlab"],
    ["git@github.example.com:o/r.git", "https://github.example.com/o/r", "pulls", "gitea"],
    ["git@github.com:o/mirror.git", "https://github.com/o/mirror", "pull", "gitlab"],
  ]
) {
  Deno.test(`changelog_links for ${pages}`, async () => {
    const setting = forge ? `forge = "${forge}"` : "";
    using repo = monorepo({ a: "1.0.0" }, `changelog_links = true\n${setting}`);
    repo.git("remote", "add", "origin", remote!);
    const sha = repo.commit(
      "feat: drop `#1` (#12)\n\nBREAKING CHANGE: use <new>\ninstead\nRefs: #3",
      "a/x",
    );
    await releaseOf(repo);
    assertEquals(
      releasesIn(repo, "a/CHANGELOG.md"),
      `## [2.0.0](${pages}/compare/a-v1.0.0...a-v2.0.0) - DATE\n\n### Breaking changes\n\n` +
        `- drop \`#1\` ([#12](${pages}/${request}/12)) ([\`SHA\`](${pages}/commit/${sha}))\n  - use &lt;new&gt; instead\n`,
    );
  });
}

Deno.test("a web address has no credentials, and a local remote has none at all", () => {
  assertEquals(
    webAddress("http://oauth2:t%40k@host:8080/o/r.git/?token=x#y"),
    "http://host:8080/o/r",
  );
  for (const local of ["/srv/r.git", "../r", "C:/r", "file:///srv/r"]) {
    assertEquals(webAddress(local), undefined);
  }
});

Deno.test("a release goes on top in other changelog styles, whose history is never touched", async () => {
  for (
    const [preamble, old] of [
      [
        "Changelog\n=========\n\nUnreleased\n----------\n\n- soon\n\n",
        "1.0.0 (2020)\n------------\n\n- old\n",
      ],
      [
        "",
        "# [1.0.0](https://example.com) (2020)\n\n### Fixes\n\n- old (`1234567`)\n\n## [0.9.1]\n",
      ],
      ["# Changelog\n\n", "### v1.0.0\n\n- old\n"],
      ["# Changelog\n\n## [Unreleased]\n\n", "[Unreleased]: https://example.com\n"],
      ["## Unreleased\n\n", "# Older releases\n\nSee the wiki.\n"],
    ]
  ) {
    using repo = monorepo({ a: "1.0.0" }, 'finalize_strategy = "promote"');
    repo.commit("fix: mend", { "a/CHANGELOG.md": preamble! + old });
    await releaseOf(repo, { pre: "rc" });
    await releaseOf(repo, { finalize: true });
    assertEquals(masked(repo.read("a/CHANGELOG.md")), masked(`${preamble}${FIX}\n${old}`));
  }
});

Deno.test("entries that a person or a formatter changed survive a second bump, once each", async () => {
  using repo = monorepo({ a: "1.0.0" }, 'root_changelog = "ALL.md"');
  for (const message of ["fix: mend", "fix: a long line", "fix: soon gone"]) {
    repo.commit(message, "a/x");
  }
  await releaseOf(repo, FILES_ONLY);
  repo.git("revert", "--no-edit", "HEAD");
  const edited = repo.read("a/CHANGELOG.md").replace("- mend", "- Mend it well").replace(
    "- a long line ",
    "* a long\n  line ",
  );
  repo.write({
    "a/CHANGELOG.md": `${edited}- added (\`1234567\`)\n`,
    "ALL.md": `${repo.read("ALL.md")}- **a**: a note\n`,
  });
  await releaseOf(repo, { allowDirty: true });
  assertEquals(
    releasesIn(repo, "a/CHANGELOG.md"),
    "## [1.0.1] - DATE\n\n### Fixes\n\n- Mend it well (`SHA`)\n- a long line (`SHA`)\n- added (`SHA`)\n",
  );
  assertEquals(repo.read("ALL.md").match(/a note|mend|soon gone/g), ["mend", "a note"]);
});

Deno.test("promote carries a cascade line from a pre-release into the final one", async () => {
  using repo = monorepo(
    { up: "1.0.0", a: '1.0.0\ndepends_on = ["up"]' },
    'finalize_strategy = "promote"',
  );
  repo.commit("fix: x", "up/x");
  await releaseOf(repo, { components: ["up"] });
  await releaseOf(repo, { pre: "rc" });
  await releaseOf(repo, { finalize: true });
  assertEquals(
    releasesIn(repo, "a/CHANGELOG.md"),
    "## [1.0.1] - DATE\n\n### Dependencies\n\n- Track `up` `1.0.1`\n",
  );
});

Deno.test("the root changelog keeps a release that is tagged on another branch", async () => {
  using repo = monorepo({ a: "1.0.0" }, 'root_changelog = "ALL.md"');
  repo.git("checkout", "-qb", "1.0.x");
  repo.commit("fix: mend", "a/x");
  await releaseOf(repo);
  repo.git("checkout", "-q", "main");
  repo.commit("feat: new", "a/y");
  repo.git("cherry-pick", "main..1.0.x");
  await releaseOf(repo);
  assertEquals(repo.read("ALL.md").match(/→ \S+/g), ["→ 1.1.0", "→ 1.0.1"]);
});
