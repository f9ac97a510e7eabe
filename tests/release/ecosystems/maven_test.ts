import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { MAVEN_RANGES } from "../../../release/ecosystems/maven/manifest.ts";
import { MAVEN } from "../../../release/ecosystems/maven/mod.ts";
import { parseVersion } from "../../../release/version/version.ts";
import { releaseOf } from "../../support/fixtures.ts";
import { isInstalled, Repo } from "../../support/repo.ts";
import {
  assertBumps,
  assertRewrites,
  configFor,
  rewritten,
  search,
  sideOf,
  summaryOf,
} from "./support.ts";

const V = "«1.2.0|1.3.0»";
const tag = (name: string, ...inner: string[]) => `<${name}>${inner.join("")}</${name}>`;
const version = (text: string) => tag("version", text);
const id = (name: string) => tag("groupId", "x") + tag("artifactId", name);
const pom = (name: string, ...inner: string[]) =>
  tag("project", tag("modelVersion", "4.0.0"), id(name), ...inner);
const parent = (name: string, text: string) => tag("parent", id(name), version(text));
const modules = (...names: string[]) =>
  tag("packaging", "pom") + tag("modules", ...names.map((name) => tag("module", name)));
const needs = (name: string, ...inner: string[]) =>
  tag("dependencies", tag("dependency", id(name), ...inner));

Deno.test("modules that inherit a version are one component, and every copy moves", () => {
  const snapshot = "«1.3.0-SNAPSHOT|1.3.0»";
  const found = assertBumps(MAVEN, {
    "pom.xml": pom("top", version(snapshot), modules("core", "build", "web", "old")),
    "core/pom.xml": pom("core", parent("top", snapshot), needs("other", version("1.3.0-SNAPSHOT"))),
    "build/pom.xml": pom("app", parent("top", snapshot), needs("core", version(snapshot))),
    "web/pom.xml": pom(
      "web",
      parent("top", snapshot),
      needs("core", version("${project.version}")),
    ),
    "old/pom.xml": pom("old", parent("top", snapshot), needs("core", version("1.0.0"))),
    "core/src/it/pom.xml": pom("it", version("1.3.0-SNAPSHOT")),
  });
  assertEquals(summaryOf(found), ["top 1.3.0-SNAPSHOT"]);
  assertEquals(found[0].paths, ["/pom.xml", "core/**", "old/**", "web/**", "build/**"]);
  assertEquals([found[0].packageName, MAVEN.tagFormat(found[0])], ["x:top", "v{version}"]);
});

Deno.test("a build whose modules all repeat its version is one component too", () => {
  const found = assertBumps(MAVEN, {
    "pom.xml": pom("top", version(V), modules("a")),
    "a/pom.xml": pom("a", parent("top", V), version(V)),
  });
  assertEquals(summaryOf(found), ["top 1.2.0"]);
});

Deno.test("a module whose version is its parent's with a suffix moves with the parent", () => {
  const found = assertBumps(MAVEN, {
    "pom.xml": pom("top", version(V), modules("a")),
    "a/pom.xml": pom("a", parent("top", V), version("${project.parent.version}-preview")),
  });
  assertEquals(summaryOf(found), ["top 1.2.0"]);
});

Deno.test("${revision} is written where it is defined, and the command line comes first", () => {
  const top = (revision: string) =>
    pom(
      "top",
      version("${revision}${changelist}"),
      modules("a"),
      tag("properties", tag("revision", revision)),
    );
  const child = pom(
    "a",
    parent("top", "${revision}${changelist}"),
    needs("top", version("${revision}")),
  );
  assertBumps(MAVEN, { "pom.xml": top(V), "a/pom.xml": child });
  assertBumps(MAVEN, {
    "pom.xml": top("0.0.0"),
    "a/pom.xml": child,
    ".mvn/maven.config": `# -Drevision=0.1.0\n-B -Drevision=${V} -Dchangelist=\n`,
  });
});

Deno.test("modules with their own versions are components; an aggregator and a stray are not", () => {
  const { found, warnings } = search(MAVEN, {
    "pom.xml": pom("all", version("1"), modules("a", "b", "c")),
    "a/pom.xml": pom("a", version("1.2.0")),
    "b/pom.xml": pom("b", version("0.3.0"), tag("properties", tag("maven.deploy.skip", "true"))),
    "c/pom.xml": pom("c", version("${unknown}")),
    "demo/pom.xml": pom("demo", version("0.0.1-SNAPSHOT")),
  });
  assertEquals(summaryOf(found), [
    "all: it only lists modules, and is not their parent",
    "a 1.2.0",
    "b 0.3.0",
    "demo: the build at the top does not include it",
  ]);
  assertEquals([found[1].private, found[2].private], [false, true]);
  assertStringIncludes(warnings.join(), "c is left out: project.version in c/pom.xml");
});

Deno.test("poms that are each other's parents end the search", () => {
  const child = (name: string, other: string) =>
    pom(name, tag("parent", id(other), version("1.0.0"), tag("relativePath", `../${other}`)));
  assertEquals(
    search(MAVEN, { "a/pom.xml": child("a", "b"), "b/pom.xml": child("b", "a") }).found,
    [],
  );
});

const own = (name: string) => `${name}/pom.xml:project.version`;

Deno.test("siblings: parents, pins, properties, ranges and old releases", () => {
  const names = ["core", "child", "pin", "property", "range", "old", "test", "bom"];
  const module = (name: string, ...inner: string[]) => pom(name, version("5.0.0"), ...inner);
  const edges = assertRewrites({
    "wharf.toml": configFor(...names.map(own)),
    "core/pom.xml": pom("core", version("1.2.0")),
    "child/pom.xml": module("child", parent("core", V)),
    "pin/pom.xml": module("pin", needs("core", version(V))).replace(
      "<dependency><groupId>x",
      "<dependency><groupId>${project.groupId}",
    ),
    "property/pom.xml": module(
      "property",
      tag("properties", tag("core.version", V)),
      needs("core", version("${core.version}")),
    ),
    "range/pom.xml": module("range", needs("core", version("[1.0,2.0)"))),
    "old/pom.xml": module("old", needs("core", version("1.1.0"))),
    "test/pom.xml": module("test", needs("core", version(V), tag("scope", "test"))),
    "bom/pom.xml": module("bom", tag("dependencyManagement", needs("core", version(V)))),
  });
  assertEquals(
    edges,
    ["child", "pin", "property", "range", "test (dev)", "bom"].map((name) => `core -> ${name}`),
  );
});

Deno.test("a property that stands for two components' versions is not rewritten for one", () => {
  const files = {
    "wharf.toml": configFor(...["core", "util", "app"].map(own)),
    "core/pom.xml": pom("core", version("1.2.0")),
    "util/pom.xml": pom("util", version("1.2.0")),
    "app/pom.xml": pom(
      "app",
      version("5.0.0"),
      tag("properties", tag("libs", "1.2.0")),
      needs("core", version("${libs}")),
      needs("util", version("${libs}")),
    ),
  };
  assertThrows(() => rewritten(files, "1.3.0"), Error, "1.2.0 excludes 1.3.0");
  const config = files["wharf.toml"].replace("[project]", '[project]\nfixed = [["core", "util"]]');
  assertEquals(Object.keys(rewritten({ ...files, "wharf.toml": config }, "1.3.0")), [
    "app/pom.xml",
  ]);
});

Deno.test("intervals", () => {
  const ranges = [
    "1.2.0",
    "[1.2.0]",
    "[1.2,)",
    "[1.0,2.0]",
    "[1.0,2.0)",
    "(,1.0],[1.2,)",
    "(2.0,3)",
  ];
  assertEquals(
    ranges.map((range) => MAVEN_RANGES.retarget(range, parseVersion("2.0.0")!)),
    ["2.0.0", "[2.0.0]", "[2.0.0,)", "[1.0,2.0]", undefined, "(,1.0],[1.2,)", undefined],
  );
});

Deno.test("the real Maven builds the reactor after a release from a snapshot", {
  ignore: !isInstalled("mvn"),
}, async () => {
  const snapshot = "«1.2.1-SNAPSHOT|1.3.0»";
  const marked = {
    "pom.xml": pom("top", version(snapshot), modules("app", "core")),
    "core/pom.xml": pom("core", parent("top", snapshot)),
    "app/pom.xml": pom("app", parent("top", snapshot), needs("core", version(snapshot))),
  };
  using repo = new Repo({
    ...sideOf(marked, "before"),
    "wharf.toml": '[project]\nsync_dependencies = true\n[components.top]\npaths = ["**"]\n' +
      'bump_files = [{ file = "pom.xml", key = "project.version" }]',
  });
  repo.tag("top-v1.2.0");
  repo.commit("feat: x", "core/x");
  assertEquals((await releaseOf(repo)).tags, ["top-v1.3.0"]);
  for (const [name, text] of Object.entries(sideOf(marked, "after"))) {
    assertEquals(repo.read(name), text);
  }
  const { code, stdout } = repo.run("mvn", "--offline", "--batch-mode", "validate");
  assertEquals(code, 0, stdout);
  // Maven puts core before app only if app asks for the version that core has.
  assertEquals(stdout.match(/(?<=Building )\w+ \S+/g), ["top 1.3.0", "core 1.3.0", "app 1.3.0"]);
});
