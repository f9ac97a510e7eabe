import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { readVersionText, writeVersionText } from "../../../release/files/version_file.ts";
import { bump, loadConfig, ReleaseError } from "../../../release/mod.ts";
import { encodeText } from "../../../text/encoding.ts";
import { Repo } from "../../support/repo.ts";

// In each text, «» marks the bytes that may change.
const EDITS: [file: string, key: string | null, text: string][] = [
  [
    "a.toml",
    "project.version",
    "# 1.2.0\n[tool.x]\nversion = '1.2.0'\n[project]\ndeps = ['b==1.2.0']\nversion\t=\t'«1.2.0»' # 1.2.0",
  ],
  [
    "a.toml",
    "package.version",
    'package = { name = "1.2.0", version = """«1.2.0»""" }\nwhen = 2020-01-02\nnan = nan\n',
  ],
  ["a.toml", 'tool."a.b".v', '[tool."a.b"]\n"1.2.0" = 1\nv = "«1.2.0»"\n'],
  [
    "a.toml",
    "package[1].version",
    '[[package]]\nversion = "1.2.0"\n[[package]]\nversion = "«1.2.0»"\n',
  ],
  ["a.toml", "v", 'ratio = 1.10\nv = "«1.10»"\n'],
  ["a.yaml", "version", "# 1.10\nappVersion: 1.10\nversion:   «1.10»   # why\nlist:\n    - 1.10\n"],
  ["a.yml", "image.tag", "image: {repo: a, tag: '«1.2.0»'}\nother: !Ref 1.2.0\n"],
  ["a.yaml", "spec.version", 'kind: A\nversion: 1.2.0\n---\nspec:\n  version: "«1.2.0»"\n...\n'],
  ["a.yaml", "[1].version", "version: 1.2.0\n---\nversion: «1.2.0»\n"],
  [
    "a.yaml",
    'labels["app.kubernetes.io/version"]',
    "base: &b {x: 1}\nuse: *b\nlabels:\n  app.kubernetes.io/version: «1.2.0»\n",
  ],
  [
    "a.yaml",
    "deps.0.version",
    "deps:\n- name: a\n  version: «1.2.0»\n- name: b\n  version: 1.2.0\n",
  ],
  [
    "a.json",
    "version",
    '{\n\t"a": { "version": "1.2.0" },\n\t"big": 1e400, "s": "\\u00e9//",\n\t"version":"«1.2.0»"\n}',
  ],
  ["a.json", 'packages."".version', '{"version":"1.2.0","packages":{"":{"version":"«1.2.0»"}}}\n'],
  ["a.jsonc", "version", '// "version": "1.2.0"\n{ /* 1.2.0 */ "version": "«1.2.0»", }\n'],
  [
    "gradle.properties",
    "app.version",
    "#app.version=1.2.0\nappXversion=1.2.0\napp.version : «1.2.0» \nx=1\n",
  ],
  ["VERSION", null, "  «1.2.0»"],
  [
    "a.py",
    String.raw`regex:^__version__ = "(?P<v>[^"]+)"$`,
    '# __version__ = "1.2.0"\n__version__ = "«1.2.0»"\nx = "1.2.0"\n',
  ],
  [
    "pom.xml",
    String.raw`regex:</artifactId>\n\s*<version>(.*)<`,
    "<a>\n</artifactId>\n  <version>«1.2.0»</version>\n",
  ],
];

for (const [name, key, marked] of EDITS) {
  Deno.test(`only the version's bytes change: ${name} ${key}`, () => {
    for (const eol of ["\n", "\r\n"]) {
      const [before, old, after] = marked.replaceAll("\n", eol).split(/[«»]/);
      const file = { name, text: before! + old + after };
      assertEquals(readVersionText(file, key), old);
      assertEquals(writeVersionText(file, key, "2.0.0-rc.1"), `${before}2.0.0-rc.1${after}`);
    }
  });
}

Deno.test("a missing key is added where that is safe", () => {
  for (
    const [name, key, marked] of [
      ["a.yaml", "appVersion", 'name: a # b«\nappVersion: "2.0.0"»\n'],
      ["a.yaml", "image.tag", 'image:«\n    tag: "2.0.0"»\n    repo: a\n'],
      ["a.yaml", "image.tag", 'a: 1«\nimage:\n  tag: "2.0.0"»'],
      ["a.yaml", "tag", 'tag:« "2.0.0"»\nb: 1\n'],
      ["a.yaml", "tag", 'a: ""\ntag: "«2.0.0»"\n'],
      ["a.toml", "project.version", '[project]«\nversion = "2.0.0"»\nname = "a"\n[tool]\n'],
      ["a.toml", "tool.a.version", '[project]«\n\n[tool.a]\nversion = "2.0.0"»\n'],
      ["a.json", "version", '{«\n  "version": "2.0.0",»\n  "name": "a"\n}\n'],
      ["a.json", "a.version", '{ "a": {«"version": "2.0.0"»} }'],
      ["a.properties", "version", "a=1\n«version=2.0.0\n»"],
      ["VERSION", null, "«2.0.0\n»"],
    ] as const
  ) {
    const text = marked.replace(/«[^]*»/, "");
    assertEquals(writeVersionText({ name, text }, key, "2.0.0"), marked.replace(/[«»]/g, ""));
  }
});

Deno.test("an edit that is not safe is refused, by file and key", () => {
  for (
    const [name, key, text, problem] of [
      [
        "a.yaml",
        "version",
        "version: &v 1.2.0\nother: *v\n",
        "version cannot be changed without changing something else",
      ],
      ["a.yaml", "version", "a: 1\n---\nb: 2\n", "version is missing and cannot be added safely"],
      ["a.yaml", "list[3].v", "list: []\n", "list[3].v is missing"],
      ["a.json", "a.b", '{"a": "text"}', "a.b is missing"],
      [
        "a.toml",
        "package.version",
        "[package]\nversion.workspace = true\n",
        "package.version is not a string",
      ],
      ["a.json", "version", '{"version": 1.1}', "version is not a string"],
      ["a.py", "regex:v = (.*)", "nothing", "nothing matches regex:v = (.*)"],
      ["package.json", null, '{"version":"1.2.0"}', "it holds more than a version"],
    ] as const
  ) {
    const { message } = assertThrows(
      () => writeVersionText({ name, text }, key, "2.0.0"),
      ReleaseError,
      problem,
    );
    assertStringIncludes(message, name);
  }
});

Deno.test("nesting and aliases past the limits are refused", () => {
  const bomb = [..."abcdefghi"].map((name, at, all) =>
    `${name}: &${name} [${Array(9).fill(at ? `*${all[at - 1]}` : "x")}]`
  );
  for (
    const [name, text] of [
      ["a.yaml", bomb.join("\n")],
      ["a.yaml", "a: &a [*a]"],
      ["a.json", "[".repeat(200) + "]".repeat(200)],
      ["a.json", "[".repeat(200_000) + "]".repeat(200_000)],
      ["a.yaml", "[".repeat(20_000) + "]".repeat(20_000)],
    ]
  ) {
    assertThrows(
      () => readVersionText({ name: name!, text: text! }, "version"),
      ReleaseError,
      "over the limit",
    );
  }
});

Deno.test("property: in any JSON, one value changes and every other byte stays", () => {
  const decoy = fc.constantFrom("1.2.0", "v1.2.0", "version", 1.2, null);
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      decoy,
      fc.array(tie("tree"), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom("version", "a", "1.2.0"), tie("tree")),
    ),
  }));
  fc.assert(
    fc.property(tree, tree, fc.constantFrom("", "\t", "   "), (before, after, indent) => {
      const text = (version: string) =>
        JSON.stringify({ before, here: { version, after } }, null, indent);
      assertEquals(
        writeVersionText({ name: "a.json", text: text("1.2.0") }, "here.version", "1.3.0"),
        text("1.3.0"),
      );
    }),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("a release keeps each file's encoding, mode and links", async () => {
  const encodings = ["utf-8-bom", "utf-16le", "utf-16be"] as const;
  const text = (version: string) => `# é\r\nversion: ${version}`;
  using repo = new Repo({
    "wharf.toml": `[components.a]\npaths = ["**"]\nbump_files = [${
      encodings.map((name) => `{ file = "${name}.yaml", key = "version" }`)
    }, { file = "link" }]`,
    ...Object.fromEntries(
      encodings.map((name) => [`${name}.yaml`, encodeText(text("1.0.0"), name)]),
    ),
    "real": "1.0.0",
  });
  Deno.symlinkSync("real", `${repo.path}/link`);
  repo.git("add", "link");
  repo.git("update-index", "--chmod=+x", "real");
  repo.git("checkout", "real");
  repo.commit("feat: a");
  await bump(loadConfig(repo.path), { commit: true });
  for (const name of encodings) {
    assertEquals(Deno.readFileSync(`${repo.path}/${name}.yaml`), encodeText(text("1.1.0"), name));
  }
  assertEquals([repo.read("real"), Deno.readLinkSync(`${repo.path}/link`)], ["1.1.0", "real"]);
  assertEquals(repo.git("ls-tree", "HEAD", "real").slice(0, 6), "100755");
  assertEquals(repo.git("status", "--porcelain"), "");
});

Deno.test("a version file in an old code page keeps its bytes, and a changelog in one is refused", async () => {
  const latin1 = (text: string) => Uint8Array.from(text, (char) => char.charCodeAt(0));
  const files = (version: string) => ({
    "a.properties": latin1(`name=caf\xe9\nversion=${version}\n`),
    "a.yaml": latin1(`name: \x85\x93x\x94\xa0\nversion: ${version}\n`),
  });
  const config =
    '[components.a]\npaths = ["**"]\nbump_files = [{ file = "a.properties", key = "regex:version=(.*)" }, { file = "a.yaml", key = "version" }]';
  using repo = new Repo({
    "wharf.toml": `${config}\nchangelog = "a.properties"`,
    ...files("1.0.0"),
  });
  repo.commit("feat: x", "x");
  repo.fails(["bump"], "a.properties: line 1 is not valid UTF-8");
  repo.write({ "wharf.toml": config });
  await bump(loadConfig(repo.path));
  for (const [name, bytes] of Object.entries(files("1.1.0"))) {
    assertEquals(Deno.readFileSync(`${repo.path}/${name}`), bytes);
  }
});
