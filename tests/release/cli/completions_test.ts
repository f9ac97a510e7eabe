// Each script is loaded into its real shell, and asked for completions.

import { assertEquals } from "@std/assert";
import { Folder, isInstalled } from "../../support/repo.ts";

const CONFIG = {
  "wharf.toml":
    '[components.api]\npaths = ["a"]\n[components.web]\npaths = ["w"]\ndepends_on = ["api"]',
};
/** What is typed, and the one way to complete it. */
const CASES = {
  "rel": "release-notes",
  "bump --dry": "--dry-run",
  "graph -o m": "mermaid",
  "explain w": "web",
  "bump -c ap": "api",
  "completions z": "zsh",
  "plan --since HEAD --fin": "--finalize",
};
const LINES = Object.keys(CASES).map((line) => `'wharf ${line}'`).join(" ");

function completes(script: string): void {
  using folder = new Folder({ ...CONFIG, "script": script });
  const shell = /^#(\w+)/.exec(script)![1];
  assertEquals(
    folder.shell(`wharf completions ${shell} > _wharf; ${shell} script 2>&1`).trim().split(/\s+/),
    Object.values(CASES),
  );
}

Deno.test("bash completes", () =>
  completes(`#bash
    . ./_wharf
    for line in ${LINES}; do
      COMP_WORDS=($line); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _wharf; echo "\${COMPREPLY[@]}"
    done`));

Deno.test("fish completes", { ignore: !isInstalled("fish") }, () =>
  completes(`#fish
    source _wharf
    for line in ${LINES}; complete -C $line | cut -f1; end`));

// zsh completes only in an interactive shell, so one is run on a pseudo-terminal.
Deno.test("zsh completes", { ignore: !isInstalled("zsh") }, () =>
  completes(`#zsh
    zmodload zsh/zpty
    zpty shell zsh -f
    zpty -w shell 'fpath=($PWD $fpath); autoload compinit; compinit -uD; keep() { print -r -- \${\${=BUFFER}[-1]} >> typed; BUFFER= }; zle -N keep; bindkey "^T" keep; echo re""ady'
    zpty -r shell seen '*ready*'
    for line in ${LINES}; do zpty -wn shell "$line"$'\\t\\C-T'; done
    zpty -w shell exit
    zpty -r shell > /dev/null
    cat typed`));
