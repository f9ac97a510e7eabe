import { assertEquals, assertThrows } from "@std/assert";
import { compilePythonRegex } from "../../../release/base/python_regex.ts";
import { splitShellWords } from "../../../release/base/shell_words.ts";
import { isInstalled, run } from "../../support/repo.ts";

const CASES: [pattern: string, text: string, found: string | null][] = [
  [String.raw`(?P<n>\d+)-(?P=n)`, "1-2 33-33", "33-33"],
  [String.raw`(?m)^b$`, "a\nb\nc", "b"],
  [String.raw`(?m)\Ab`, "a\nb", null],
  [String.raw`(?m)a\Z`, "a\nb", null],
  [String.raw`b\Z`, "a\nb", "b"],
  [String.raw`(?i)CHORE\(release\)\:`, "chore(release):", "chore(release):"],
  [String.raw`(?s)a.b`, "a\nb", "a\nb"],
  [String.raw`(?x) a \ b  # note`, "a b", "a b"],
  [String.raw`[\w.-]+`, " é1.-", "é1.-"],
  [String.raw`[]a]+`, "x]a", "]a"],
  [String.raw`\"v\'\-\_`, `"v'-_`, `"v'-_`],
  [String.raw`a{,2}}{`, "aa}{", "aa}{"],
  [String.raw`a(?#note)b+?`, "abb", "ab"],
];

Deno.test("patterns in Python's dialect match what they do there", () => {
  assertEquals(
    CASES.map(([pattern, text]) => compilePythonRegex(pattern).exec(text)?.[0] ?? null),
    CASES.map((row) => row[2]),
  );
});

Deno.test("the real Python agrees with those cases", { ignore: !isInstalled("python3") }, () => {
  const script =
    "import json,re,sys; print(json.dumps([(m:=re.search(p,t)) and m[0] for p,t,_ in json.loads(sys.argv[1])]))";
  assertEquals(
    JSON.parse(run(["python3", "-c", script, JSON.stringify(CASES)]).stdout),
    CASES.map((row) => row[2]),
  );
});

Deno.test("what JavaScript cannot match is refused by name", () => {
  assertThrows(() => compilePythonRegex("a++"), SyntaxError, "possessive");
  assertThrows(() => compilePythonRegex("(?>a)"), SyntaxError, "not supported");
});

Deno.test("a command is split by POSIX quoting, and nothing is expanded", () => {
  assertEquals(splitShellWords(String.raw` a 'b c'"d \" e" f\ g '' $HOME *`), [
    "a",
    'b cd " e',
    "f g",
    "",
    "$HOME",
    "*",
  ]);
});
