import { assert, assertEquals, assertNotMatch } from "@std/assert";
import { ROOT } from "../../scripts/checkout.ts";
import { Folder, stdoutOf } from "../support/repo.ts";
import { ACTION, runAction } from "./action.ts";
import { assertFailed, contentsOf, serveRelease, test } from "./downloads.ts";

const RELEASED = { component: "a", version: "1.0.0", tag: "a-v1.0.0", url: "https://a.test/1" };
/** Stands in for wharf: logs its token and arguments, and fails if the second argument says so. */
const RECORDER = `#!/bin/sh
{ printf '%s:' "$GITHUB_TOKEN$WHARF_ACTION_JOB_TOKEN"; printf ' [%s]' "$@"; echo; } >>calls
case $1 in
  plan) printf '{\\n"bumps": {}\\n}\\n' ;;
  publish) echo '${JSON.stringify({ released: [RELEASED] }, null, 2)}' ;;
esac
[ "$2" != --fail ]`;

test("the action runs each line as arguments, never as a script", ["curl", "jq"], async () => {
  await using server = serveRelease("1.2.3", () => RECORDER);
  using folder = new Folder();
  const lines = `publish\r\n\n  pr\ncheck -m 'a b' "$(touch x)" ; *\n`;
  const result = await runAction(folder, server.origin, { "inputs.run": lines });
  stdoutOf(result);
  assertEquals(folder.read("calls").trimEnd().split("\n"), [
    ": [plan] [--output] [json]",
    "job-token: [publish] [--output] [json]",
    "job-token: [pr]",
    ": [check] [-m] [a b] [$(touch x)] [;] [*]",
  ]);
  const released = JSON.stringify([RELEASED]);
  assertEquals(result.outputs, { version: "1.2.3", plan: '{"bumps":{}}', released });
  assertNotMatch(ACTION.runs.steps.map((step) => step.run).join(), /\$\{\{/);
});

test(
  "only `pr` follows a failed `publish`, and the action says what was released",
  ["curl", "jq"],
  async () => {
    await using server = serveRelease("1.2.3", () => RECORDER);
    using folder = new Folder();
    const lines = "plan --pre rc\npublish --fail\npr\nbump";
    const given = { "inputs.run": lines, "inputs.token": "mine" };
    const { code, outputs } = await runAction(folder, server.origin, given);
    assertEquals([code, JSON.parse(outputs.released!)], [1, [RELEASED]]);
    assertEquals(
      folder.read("calls"),
      ": [plan] [--pre] [rc] [--output] [json]\nmine: [publish] [--fail] [--output] [json]\n" +
        "mine: [pr]\n",
    );

    folder.write({ calls: "" });
    const stopped = await runAction(folder, server.origin, { "inputs.run": "plan --fail\npr" });
    assertEquals([stopped.code, folder.read("calls")], [
      1,
      ": [plan] [--fail] [--output] [json]\n",
    ]);
  },
);

test("the action installs only an exact version that passes the check", ["curl"], async () => {
  await using server = serveRelease("1.2.3", () => RECORDER);
  using folder = new Folder();
  const action = (given: Record<string, string>) => runAction(folder, server.origin, given);
  assertFailed(await action({ "github.action_ref": "main" }), "input 'version'");
  assertFailed(await action({ "github.action_repository": "" }), "input 'download-url'");
  server.files.SHA256SUMS = server.sums.replace(/^\w+/gm, "0".repeat(64));
  assertFailed(await action({}), "does not match");
  assertEquals([contentsOf(folder), folder.exists("../path")], ["", false]);

  server.files.SHA256SUMS = server.sums;
  const { outputs } = await action({
    "github.action_ref": "main",
    "github.action_repository": "acme/other",
    "inputs.version": "1.2.3",
    "inputs.download-url": server.url,
    "inputs.run": "",
  });
  assertEquals(outputs, { version: "1.2.3", plan: "", released: "[]" });
  assert(!folder.exists("calls"));
});

test("the script and the action's steps pass shellcheck", ["shellcheck"], () => {
  using folder = new Folder(
    Object.fromEntries(ACTION.runs.steps.map((step) => [step.id, step.run])),
  );
  stdoutOf(folder.run("shellcheck", `${ROOT}install.sh`));
  stdoutOf(folder.run("shellcheck", "--shell=bash", ...ACTION.runs.steps.map(({ id }) => id)));
});
