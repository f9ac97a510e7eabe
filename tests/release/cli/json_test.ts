// The JSON of each command, compared as text so that the order of keys counts.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { apiAndChart, masked, monorepo, releaseOf } from "../../support/fixtures.ts";
import type { Repo } from "../../support/repo.ts";

function printed(repo: Repo, line: string, expected: unknown): void {
  assertEquals(
    repo.wharf(...line.split(" "), "-o", "json"),
    `${JSON.stringify(expected, null, 2)}\n`,
  );
}

const ARTIFACTS = 'artifacts = [{ type = "docker", ref = "r/{component}:{version}" }]';
const image = (version: string) => [{ type: "docker", ref: `r/api:${version}` }];
const API = { current_version: "1.2.0", next_version: "1.3.0", kind: "minor" };
const CHART = { current_version: "0.4.0", next_version: "0.4.1", kind: "patch" };

Deno.test("plan", () => {
  using repo = apiAndChart({
    project: 'unknown_commit_policy = "patch"',
    api: ARTIFACTS,
    chart: 'depends_on = ["api"]',
  });
  printed(repo, "plan", { schema_version: 1, bumps: {} });
  const sha = repo.commit("feat(x): add orders", "src/x", "README");
  const wip = repo.commit("wip", "src/y");
  const reasons = [
    {
      kind: "commit",
      sha,
      type: "feat",
      scope: "x",
      breaking: false,
      subject: "add orders",
      files: ["src/x"],
      bump_kind: "minor",
      original_kind: null,
    },
    { kind: "non_conventional", sha: wip, subject: "wip", files: ["src/y"], bump_kind: "patch" },
  ];
  const cascades = [
    { kind: "trigger", upstream: "api", upstream_kind: "minor" },
    { kind: "mirror", upstream: "api", file: "charts/myapp/Chart.yaml", key: "appVersion" },
  ];
  printed(repo, "plan", {
    schema_version: 1,
    bumps: {
      api: { ...API, reasons, artifacts: image("1.3.0") },
      chart: { ...CHART, reasons: cascades, artifacts: [] },
    },
  });
});

Deno.test("bump, changed and artifacts", () => {
  using repo = apiAndChart({ api: ARTIFACTS });
  printed(repo, "bump", { bumps: {} });
  printed(repo, "changed", { changed: [], unchanged: ["api", "chart"] });
  repo.commit("feat: add orders", "src/x");
  printed(repo, "artifacts --all", {
    api: { version: "1.2.0", artifacts: image("1.2.0") },
    chart: { version: "0.4.0", artifacts: [] },
  });
  printed(repo, "artifacts api --version 9.0.0", {
    api: { version: "9.0.0", artifacts: image("9.0.0") },
  });

  const bumps = { api: { ...API, artifacts: image("1.3.0") }, chart: { ...CHART, artifacts: [] } };
  printed(repo, "bump -nCt", { schema_version: 1, bumps, dry_run: true, git: {}, changelogs: [] });
  const result = JSON.stringify(repo.release());
  const git = { commit: repo.head(), tags: ["api-v1.3.0", "chart-v0.4.1"] };
  assertEquals(
    result,
    JSON.stringify({
      schema_version: 1,
      bumps,
      dry_run: false,
      git,
      changelogs: ["CHANGELOG.md", "charts/myapp/CHANGELOG.md"],
    }),
  );
});

Deno.test("release-notes, before and after the release", async () => {
  using repo = apiAndChart();
  printed(repo, "release-notes api", { sections: [] });
  const sha = repo.commit("feat: add orders", "src/x");
  const commits = [{ sha, type: "feat", scope: null, breaking: false, subject: "add orders" }];
  const api = {
    component: "api",
    from_version: "1.2.0",
    to_version: "1.3.0",
    commits,
    cascades: [],
  };
  const cascades = [{ upstream: "api", upstream_version: "1.3.0", section: null, format: null }];
  const chart = {
    component: "chart",
    from_version: "0.4.0",
    to_version: "0.4.1",
    commits: [],
    cascades,
  };
  printed(repo, "release-notes --all", { sections: [api, chart] });
  await releaseOf(repo);
  repo.commit("fix: later", "src/x");
  printed(repo, "release-notes --tag api-v1.3.0", { sections: [api] });
  printed(repo, "release-notes --tag chart-v0.4.1", { sections: [chart] });
});

Deno.test("release-notes --tag counts a stable tag from the last stable one, and a pre-release from any", async () => {
  using repo = monorepo({ a: "1.0.0" });
  for (const [subject, pre] of [["one", "rc"], ["two", "rc"], ["three", undefined]]) {
    repo.commit(`feat: ${subject}`, "a/x");
    await releaseOf(repo, { pre });
  }
  const notes = (tag: string) =>
    masked(repo.wharf("release-notes", "--tag", tag)).replaceAll(" (`SHA`)", "");
  assertEquals(notes("a-v1.1.0-rc.2"), "### Features\n\n- two\n");
  assertEquals(notes("a-v1.1.0"), "### Features\n\n- one\n- two\n- three\n");
  repo.fails(["release-notes", "--tag", "a-v1.1.1"], 'there is no tag "a-v1.1.1"');
});

Deno.test("config fills in every default, and its TOML loads to the same", () => {
  using repo = monorepo({
    a: '1.0.0\nwriters = [{ type = "debian-changelog" }]\n[plugins.deprecation]',
  });
  const sections = Object.entries({
    Features: "feat",
    Fixes: "fix",
    Performance: "perf",
    Reverts: "revert",
  });
  const project = {
    commit_convention: "conventional",
    tag_format: "{component}-v{version}",
    initial_version: "0.1.0",
    release_commit_pattern: "^chore\\(release\\)",
    release_commit_message: "chore(release): bump {summary}\n\n{body}",
    changelog_sections: sections.map(([title, type]) => ({ title, types: [type] })),
    breaking_section_title: "Breaking changes",
    other_section_title: "",
    cascade_section_title: "Dependencies",
    cascade_changelog_format: "Track `{upstream}` `{upstream_version}`",
    finalize_strategy: "consolidate",
    overlap_policy: "error",
    bump_rules: { feat: "minor", fix: "patch", perf: "patch", revert: "patch" },
    state_file: null,
    root_changelog: null,
    unknown_commit_policy: "ignore",
    sign_commits: false,
    sign_tags: false,
    post_bump_policy: "deny",
    trigger_policy: "patch",
  };
  const writer = {
    type: "debian-changelog",
    file: "debian/changelog",
    distribution: "UNRELEASED",
    urgency: "medium",
  };
  const a = {
    paths: ["a/**"],
    exclude_paths: [],
    bump_files: [{ file: "a/VERSION", key: null }],
    mirrors: [],
    depends_on: [],
    changelog: "a/CHANGELOG.md",
    writers: [{ ...writer, maintainer: null, debian_revision: 1, epoch: null, package: null }],
    tag_format: null,
    bump_policy: "as-commit",
    bump_rules: {},
    version_scheme: "semver",
    artifacts: [],
    post_bump: [],
  };
  printed(repo, "config -c a", { project, components: { a } });
  const { stdout, stderr } = repo.tryWharf("config", "--source");
  assertStringIncludes(stderr, `${repo.path}/wharf.toml`);
  repo.write({ "wharf.toml": stdout });
  printed(repo, "config", { project, components: { a }, plugins: { deprecation: {} } });
});
