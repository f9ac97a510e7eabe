import { assertEquals, assertThrows } from "@std/assert";
import { ReleaseError } from "../../../release/mod.ts";
import { planIn } from "./memory.ts";

Deno.test("bump_rules are laid over the defaults, and none wins over breaking", () => {
  const after = (...commits: string[]) =>
    planIn({
      a: ["1.0.0", ...commits],
      b: { version: "1.0.0", commits, config: 'bump_rules = { Deprecate = "none", fix = "none" }' },
    }, 'bump_rules = { deprecate = "minor", remove = "major" }').next;
  assertEquals(after("constructor: no rule"), {});
  assertEquals(after("perf: faster"), { a: "1.0.1", b: "1.0.1" });
  assertEquals(after("perf: faster", "deprecate: old"), { a: "1.1.0", b: "1.0.1" });
  assertEquals(after("perf: faster", "fix!: break"), { a: "2.0.0", b: "1.0.1" });
  assertEquals(after("remove: old"), { a: "2.0.0", b: "2.0.0" });
});

Deno.test("a scoped component caps other scopes at a patch", () => {
  const after = (...commits: string[]) =>
    planIn({ a: { version: "1.0.0", commits, config: 'bump_policy = "scoped"' } });
  assertEquals(after("feat(b)!: for b").reasons, {
    a: ["1234567 feat(b)!: for b [demoted: major -> patch]"],
  });
  assertEquals(after("feat(b)!: for b", "feat: for all").next, { a: "1.1.0" });
});

Deno.test("zero_major_policy keeps a breaking change in 0.x, unless forced", () => {
  const commits = ["feat!: break", "fix!: again"];
  const parts = {
    a: { version: "0.3.1", commits },
    b: { version: "0.3.1", commits, config: 'zero_major_policy = "major"' },
    c: { version: "1.0.0", commits },
  };
  const project = 'zero_major_policy = "minor"';
  const { next, reasons } = planIn(parts, project);
  assertEquals(next, { a: "0.4.0", b: "1.0.0", c: "2.0.0" });
  assertEquals(reasons.a, [
    "1234567 feat!: break [demoted: major -> minor]",
    "zero_major_policy: a breaking change is a minor bump in 0.x",
    "1234567 fix!: again [demoted: major -> minor]",
  ]);
  const force = [{ component: "a", kind: "major" }];
  assertEquals(planIn(parts, project, { force }).next.a, "1.0.0");
});

Deno.test("zero_feature_policy makes a patch of a feature, and not of a breaking change", () => {
  const { next, reasons } = planIn({
    a: ["0.3.1", "feat: x"],
    b: ["0.3.1", "feat!: x"],
    c: ["1.3.1", "feat: x"],
    d: { version: "0.3.1", commits: ["feat: x"], config: 'zero_feature_policy = "minor"' },
  }, 'zero_major_policy = "minor"\nzero_feature_policy = "patch"');
  assertEquals(next, { a: "0.3.2", b: "0.4.0", c: "1.4.0", d: "0.4.0" });
  assertEquals(reasons.a[1], "zero_feature_policy: a feature is a patch in 0.x");
});

Deno.test("max_bump holds back changes and cascades, and not --force", () => {
  const parts = {
    a: ["1.0.0", "feat!: x"],
    b: { version: "1.0.0", config: 'max_bump = "minor"\ndepends_on = ["a"]' },
    c: { version: "1.0.0", commits: ["feat: x"], config: 'max_bump = "patch"' },
    d: { version: "1.0.0", commits: ["fix: x"], config: 'max_bump = "minor"' },
  };
  const project = 'trigger_policy = "match-upstream"';
  const { next, reasons } = planIn(parts, project);
  assertEquals(next, { a: "2.0.0", b: "1.1.0", c: "1.0.1", d: "1.0.1" });
  assertEquals(reasons.b, ["triggered by a (major)", "max_bump: no more than a minor bump"]);
  assertEquals(reasons.d, ["1234567 fix: x"]);
  const force = [{ component: "c", kind: "major" }];
  assertEquals(planIn(parts, project, { force }).next.c, "2.0.0");
});

Deno.test("release_as names the next release, starts none, and is then spent", () => {
  const at = (version: string, ...commits: string[]) =>
    planIn({ a: { version, commits, config: 'release_as = "2.0.0"' } });
  assertEquals(at("1.2.3").next, {});
  assertEquals(at("1.2.3", "fix: x").next, { a: "2.0.0" });
  assertEquals(at("1.2.3", "fix: x").kinds, { a: "major" });
  assertEquals(at("1.2.3", "fix: x").reasons.a[1], 'release_as = "2.0.0" in the config');
  assertEquals(at("1.2.3", "fix: x\n\nRelease-As: 1.5.0").next, { a: "1.5.0" });
  assertEquals(at("2.0.0", "fix: x").next, { a: "2.0.1" });
  assertEquals(at("2.1.0", "fix: x").next, { a: "2.1.1" });
});

Deno.test("first_version names the first release alone", () => {
  const next = (version: string, isUnreleased: boolean) =>
    planIn({
      a: { version, isUnreleased, commits: ["fix: x"], config: 'first_version = "1.0.0"' },
    }).next.a;
  assertEquals(next("0.0.0", true), "1.0.0");
  assertEquals(next("1.0.0", true), "1.0.0");
  assertEquals(next("1.4.0", true), "1.4.1");
  assertEquals(next("0.3.0", false), "0.3.1");
});

Deno.test("--force overrules Release-As only where it goes further", () => {
  const forced = (kind: string) =>
    planIn({ a: ["1.0.0", "feat!: x\n\nRelease-As: 1.5.0"] }, "", {
      force: [{ component: "a", kind }, { component: "a", kind: "patch" }],
    }).next.a;
  assertEquals([forced("minor"), forced("major")], ["1.5.0", "2.0.0"]);
});

Deno.test("a version is never below the one that the files hold", () => {
  const rows: [floor: string, type: string, pre: string | undefined, next: string][] = [
    ["2.0.0", "fix", undefined, "2.0.0"],
    ["1.2.4", "feat", undefined, "1.3.0"],
    ["1.3.0-SNAPSHOT", "fix", undefined, "1.3.0"],
    ["1.3.0-SNAPSHOT", "fix", "rc", "1.3.0-rc.1"],
    ["2.0.0-rc.3", "fix", "rc", "2.0.0-rc.3"],
    ["2.0.0-rc.3", "fix", undefined, "2.0.0"],
    ["2.0.0", "fix", "rc", "2.0.1-rc.1"],
  ];
  for (const [floor, type, pre, next] of rows) {
    const plan = planIn({ a: { version: "1.2.3", floor, commits: [`${type}: x`] } }, "", { pre });
    assertEquals([floor, plan.next.a, plan.warnings], [floor, next, []]);
  }
  const a = { version: "1.2.3", floor: "2.0.0", commits: ["fix: x"] };
  const { reasons } = planIn({ a, b: { version: "1.0.0", config: 'depends_on = ["a"]' } });
  assertEquals(reasons, {
    a: ["1234567 fix: x", "its files already hold 2.0.0, and a version never goes down"],
    b: ["triggered by a (major)"],
  });
  assertThrows(
    () => planIn({ a: { ...a, commits: ["fix: x\n\nRelease-As: 1.5.0"] } }),
    ReleaseError,
    "lower than the 2.0.0 that its files hold",
  );
});

Deno.test("a version whose tag is on another branch is planned with a warning", () => {
  const { warnings } = planIn({ a: { version: "1.2.3", commits: ["fix: x"], tags: ["1.2.4"] } });
  assertEquals(warnings, [
    "the tag a-v1.2.4 already exists on another branch, so 1.2.4 is released; merge that tag, " +
    'set version_source = "all-tags" to go on from it, or name another version in release_as',
  ]);
});

Deno.test("a setting that is no version or no label is refused by its key", () => {
  assertThrows(
    () => planIn({ a: { version: "1.0.0", config: 'release_as = "soon"' } }),
    ReleaseError,
    'wharf.toml: components.a.release_as must be a version such as "1.0.0"',
  );
  assertThrows(
    () => planIn({ a: ["1.0.0"] }, 'prerelease_label = "1"'),
    ReleaseError,
    "project.prerelease_label must be letters",
  );
});

Deno.test("release_as may name the version that the files hold, and none below it", () => {
  const next = (asked: string) =>
    planIn({
      a: {
        version: "1.2.3",
        floor: "1.3.0",
        commits: ["feat!: x"],
        config: `release_as = "${asked}"`,
      },
    }).next.a;
  assertEquals([next("1.3.0"), next("1.2.9")], ["1.3.0", "2.0.0"]);
});

Deno.test("the files' version is no reason when the changes reach it anyway", () => {
  const { reasons } = planIn({ a: { version: "1.2.3", floor: "1.3.0", commits: ["feat: x"] } });
  assertEquals(reasons.a, ["1234567 feat: x"]);
});

Deno.test("the latest Release-As wins, and one for a pre-release wins over --pre", () => {
  const commits = ["fix: x\n\nRelease-As: 9.0.0", "fix: y\n\nRelease-As: 2.0.0-beta.4"];
  assertEquals(planIn({ a: ["1.0.0", ...commits] }, "", { pre: "rc" }).next, { a: "2.0.0-beta.4" });
});

Deno.test("--finalize is a reason only for a pre-release that has no other", () => {
  const parts = { a: ["1.0.0-rc.1", "fix: x"], b: ["1.0.0-rc.1"], c: ["1.0.0"] };
  assertEquals(planIn(parts, "", { finalize: true }).reasons, {
    a: ["1234567 fix: x"],
    b: ["explicit --finalize"],
  });
});
