// A repository whose release can be made to fail, or be killed, at any call of git or of a hook.

import { apiAndChart } from "./fixtures.ts";
import { type Repo, type Result, run, stdoutOf } from "./repo.ts";
import { inNewProcess, runWharf } from "./resident.ts";

export const RELEASE = ["bump", "--commit", "--tag", "--push"];
const REAL_GIT = run(["sh", "-c", "command -v git"]).stdout.trim();

/** Has a pending release with a hook, a remote, and the user's own staged and unstaged work. */
export function busyRepo(): Repo {
  const repo = apiAndChart({
    project: 'post_bump_policy = "allow"\nstate_file = ".wharf/state.json"',
    api: 'post_bump = ["sh ../bin/step relock"]',
    files: { "uv.lock": "1.2.0\n", "stale.lock": "", "notes": "committed\n" },
  });
  const remote = repo.addRemote();
  // With an address for pushes, a release asks git about the remote, and those calls can fail too.
  repo.configure(`[remote "origin"]\npushurl = ${remote}\n`);
  repo.commit("feat: add orders", "src/x");
  repo.write({ "notes": "staged\n" });
  repo.git("add", "notes");
  repo.write({ "notes": "staged, then edited\n", "untracked": "mine\n" });

  repo.script(
    "../bin/relock",
    "grep version pyproject.toml > uv.lock; rm -f stale.lock; mkdir -p made; echo x > made/new.lock",
  );
  repo.script("../shim/git", `set -- '${REAL_GIT}' "$@"; . '${repo.parent}/bin/step'`);
  // The fault strikes once, at the first matching call that is made while there is a journal.
  repo.script(
    "../bin/step",
    `
    home='${repo.parent}'; PATH="$home/bin:\${PATH#*/shim:}"
    call="\${1##*/} $2 $3 $4"
    [ "$2" = -c ] && call="\${1##*/} $4 $5 $6"
    [ -f "$home/work/.git/wharf/journal.json" ] && echo "$call" >> "$home/calls"
    case $call in "\${CALL:-none}"*) ;; *) exec "$@" ;; esac
    strike() {
      [ -f "$home/work/.git/wharf/journal.json" ] && [ "$1" = "$WHEN" ] || return 0
      mkdir "$home/struck" 2>/dev/null || return 0
      [ "$ACTION" = fail ] || kill -s "$ACTION" $PPID
      [ "$ACTION" = INT ] && exec sleep 5 >/dev/null 2>&1
      [ "$ACTION" = TERM ] && sleep 0.2 && return
      echo "the injected fault" >&2; exit 3
    }
    strike before; "$@"; code=$?; strike after; exit $code`,
  );
  return repo;
}

/** Runs wharf with a git that logs each call, and that these variables can make fail. */
function wharfWithShim(repo: Repo, args: string[], fault: Record<string, string> = {}): Result {
  const env = { ...repo.env, ...fault, PATH: `${repo.parent}/shim:${Deno.env.get("PATH")}` };
  const sendsSignal = fault.ACTION !== undefined && fault.ACTION !== "fail";
  return (sendsSignal ? inNewProcess : runWharf)({ ...repo.call(args), env });
}

/** Runs the release with one fault. `action` is "fail" or a signal's name. */
export function releaseWithFault(
  repo: Repo,
  when: "before" | "after",
  call: string,
  action: string,
  args = RELEASE,
) {
  const result = wharfWithShim(repo, args, { WHEN: when, CALL: call, ACTION: action });
  repo.write({ "../struck": null });
  return result;
}

/** Each different call that a release makes between its first write and its last. */
export function stepsOfRelease(): string[] {
  using repo = busyRepo();
  stdoutOf(wharfWithShim(repo, RELEASE));
  const calls = repo.read("../calls").split("\n").filter(Boolean);
  return [...new Set(calls.map((call) => call.split(" ").slice(0, 2).join(" ").trim()))];
}

export function remoteRefs(repo: Repo): string {
  return repo.git("--git-dir=../remote.git", "show-ref", "--head", "--dereference").replaceAll(
    " ",
    "\t",
  );
}
