// A repository whose release can be made to fail, or be killed, at any call of git or of a hook.

import { apiAndChart } from "./fixtures.ts";
import type { Repo } from "./repo.ts";

export const RELEASE = ["bump", "--commit", "--tag", "--push"];

/** Has a pending release with a hook, a remote, and the user's own staged and unstaged work. */
export function busyRepo(): Repo {
  const repo = apiAndChart({
    project: 'post_bump_policy = "allow"\nstate_file = ".wharf/state.json"',
    api: 'post_bump = ["sh ../bin/step relock"]',
    files: { "uv.lock": "1.2.0\n", "stale.lock": "", "notes": "committed\n" },
  });
  repo.addRemote();
  repo.commit("feat: add orders", "src/x");
  repo.write({ "notes": "staged\n" });
  repo.git("add", "notes");
  repo.write({ "notes": "staged, then edited\n", "untracked": "mine\n" });

  const git = repo.run("sh", "-c", "command -v git").stdout.trim();
  repo.script(
    "../bin/relock",
    "grep version pyproject.toml > uv.lock; rm -f stale.lock; mkdir -p made; echo x > made/new.lock",
  );
  repo.script("../shim/git", `exec sh '${repo.parent}/bin/step' '${git}' "$@"`);
  // The fault strikes once, at the first matching call that is made while there is a journal.
  repo.script(
    "../bin/step",
    `
    home='${repo.parent}'; PATH="$home/bin:\${PATH#*/shim:}"
    call="\${1##*/} $2 $3 $4"
    [ -f "$home/work/.git/wharf/journal.json" ] && echo "$call" >> "$home/calls"
    strike() {
      [ -f "$home/work/.git/wharf/journal.json" ] && [ "$1" = "$WHEN" ] || return 0
      case $call in "$CALL"*) mkdir "$home/struck" 2>/dev/null || return 0 ;; *) return 0 ;; esac
      [ "$ACTION" = fail ] || kill -s "$ACTION" $PPID
      [ "$ACTION" = INT ] && exec sleep 5 >/dev/null 2>&1
      [ "$ACTION" = TERM ] && sleep 0.2 && return
      echo "the injected fault" >&2; exit 3
    }
    strike before; "$@"; code=$?; strike after; exit $code`,
  );
  repo.env.PATH = `${repo.parent}/shim:${Deno.env.get("PATH")}`;
  return repo;
}

/** Runs the release with one fault. `action` is "fail" or a signal's name. */
export function releaseWithFault(
  repo: Repo,
  when: "before" | "after",
  call: string,
  action: string,
  args = RELEASE,
) {
  const env = repo.env;
  repo.env = { ...env, WHEN: when, CALL: call, ACTION: action };
  const result = repo.tryWharf(...args);
  repo.env = env;
  repo.write({ "../struck": null });
  return result;
}

/** Each different call that a release makes between its first write and its last. */
export function stepsOfRelease(): string[] {
  using repo = busyRepo();
  repo.wharf(...RELEASE);
  const calls = repo.read("../calls").split("\n").filter(Boolean);
  return [...new Set(calls.map((call) => call.split(" ").slice(0, 2).join(" ").trim()))];
}

export function remoteRefs(repo: Repo): string {
  return repo.git("ls-remote", "origin");
}
