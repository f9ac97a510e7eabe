// Builds a small API + Helm chart repository in a temporary folder, and releases it.

import { ROOT, WHARF } from "../scripts/checkout.ts";

const directory = Deno.makeTempDirSync({ prefix: "wharf-demo-" });

try {
  run("git", "init", "--quiet");
  run("git", "config", "user.name", "wharf demo");
  run("git", "config", "user.email", "demo@example.com");
  commit("chore: start", {
    "wharf.toml": Deno.readTextFileSync(`${ROOT}examples/fastapi-helm/wharf.toml`),
    "pyproject.toml": '[project]\nname = "myapp"\nversion = "1.2.0"\n',
    "charts/myapp/Chart.yaml": 'apiVersion: v2\nname: myapp\nversion: 0.4.0\nappVersion: "1.2.0"\n',
  });
  run("git", "tag", "api-v1.2.0");
  run("git", "tag", "chart-v0.4.0");
  commit("feat(orders): add an export endpoint", { "src/orders.py": "def export(): ...\n" });
  commit("fix: update the base image", { "Dockerfile": "FROM python:3.13-slim\n" });
  commit("docs: describe the export", { "README.md": "GET /orders/export\n" });

  show("wharf plan");
  show("wharf bump --commit --tag");
  for (const file of ["CHANGELOG.md", "charts/myapp/CHANGELOG.md", "charts/myapp/Chart.yaml"]) {
    console.log(`$ cat ${file}\n${Deno.readTextFileSync(`${directory}/${file}`)}`);
  }
  show("git tag --points-at HEAD");
} finally {
  Deno.removeSync(directory, { recursive: true });
}

function commit(message: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    Deno.mkdirSync(`${directory}/${name.replace(/[^/]*$/, "")}`, { recursive: true });
    Deno.writeTextFileSync(`${directory}/${name}`, text);
  }
  run("git", "add", "--all");
  run("git", "commit", "--quiet", "--message", message);
}

function show(line: string): void {
  const [program, ...args] = line.split(" ");
  console.log(`$ ${line}\n${run(...(program === "wharf" ? WHARF : [program!]), ...args)}`);
}

function run(...[program, ...args]: string[]): string {
  // The demo must not sign with the user's key, or run their hooks.
  const env = { GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" };
  const { success, stdout } = new Deno.Command(program!, {
    args,
    cwd: directory,
    env,
    stderr: "inherit",
  }).outputSync();
  if (!success) throw new Error(`${program} ${args.join(" ")} failed`);
  return new TextDecoder().decode(stdout);
}
