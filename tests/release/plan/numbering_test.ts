// Build numbers, and numbered -dev versions.

import { assertEquals } from "@std/assert";
import { planIn } from "./memory.ts";

function next(policy: string, version: string, commit: string, request = {}) {
  const a = { version, commits: [commit], config: `build_number = "${policy}"` };
  const project = 'zero_major_policy = "minor"\nzero_feature_policy = "patch"';
  return planIn({ a }, project, request).next.a;
}

Deno.test("under zero-fixes, a fix to 0.x raises only the build number, and more drops it", () => {
  assertEquals(next("zero-fixes", "0.1.3", "fix: x"), "0.1.3+1");
  assertEquals(next("zero-fixes", "0.1.3+9", "fix: x"), "0.1.3+10");
  assertEquals(next("zero-fixes", "0.1.3+9", "feat: x"), "0.1.4");
  assertEquals(next("zero-fixes", "0.1.3+9", "feat!: x"), "0.2.0");
  assertEquals(next("zero-fixes", "1.1.3", "fix: x"), "1.1.4");
  assertEquals(next("zero-fixes", "0.1.3", "fix: x\n\nRelease-As: 0.1.5"), "0.1.5");
  const force = [{ component: "a", kind: "patch" }];
  assertEquals(next("zero-fixes", "0.1.3+1", "fix: x", { force }), "0.1.4");
});

Deno.test("under every-release, a build number goes up with the version, and none is made up", () => {
  assertEquals(next("every-release", "1.2.3+41", "feat: x"), "1.3.0+42");
  assertEquals(next("every-release", "1.2.3", "fix: x"), "1.2.4");
});

Deno.test("a numbered -dev version is continued, and a -SNAPSHOT leads to its release", () => {
  const parts = { a: ["1.0.0-dev.3", "fix: x"], b: ["1.0.0-SNAPSHOT", "fix: x"] };
  assertEquals(planIn(parts, 'prerelease_policy = "continue"').next, {
    a: "1.0.0-dev.4",
    b: "1.0.0",
  });
});

Deno.test("under keep-numbers, no change raises a pre-release's numbers, and --force does", () => {
  const after = (version: string, request = {}) =>
    planIn({ a: [version, "feat!: x"] }, 'prerelease_policy = "keep-numbers"', request).next.a;
  assertEquals(after("1.0.1-dev.2"), "1.0.1-dev.3");
  assertEquals(after("1.0.1-dev.2", { pre: "rc" }), "1.0.1-rc.1");
  assertEquals(after("1.0.1-dev.2", { finalize: true }), "1.0.1");
  assertEquals(after("1.0.1-dev.2", { force: [{ component: "a", kind: "major" }] }), "2.0.0-dev.1");
  assertEquals(after("1.0.1"), "2.0.0");
});
