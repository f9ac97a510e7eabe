// A small API + Helm chart repository, with a release pending.

/** Builds it in a temporary folder, and returns that folder. */
export function createSampleRepository(): string {
  const directory = Deno.makeTempDirSync({ prefix: "wharf-demo-" });
  const git = (...args: string[]) => run(directory, "git", ...args);
  git("init", "--quiet");
  git("config", "user.name", "wharf demo");
  git("config", "user.email", "demo@example.com");
  commit(directory, "chore: start", {
    "wharf.toml": Deno.readTextFileSync(new URL("fastapi-helm/wharf.toml", import.meta.url)),
    "pyproject.toml": '[project]\nname = "myapp"\nversion = "1.2.0"\n',
    "charts/myapp/Chart.yaml": 'apiVersion: v2\nname: myapp\nversion: 0.4.0\nappVersion: "1.2.0"\n',
  });
  git("tag", "api-v1.2.0");
  git("tag", "chart-v0.4.0");
  commit(directory, "feat(orders): add an export endpoint", {
    "src/orders.py": "def export(): ...\n",
  });
  commit(directory, "fix: update the base image", { "Dockerfile": "FROM python:3.13-slim\n" });
  commit(directory, "docs: describe the export", { "README.md": "GET /orders/export\n" });
  return directory;
}

export function commit(directory: string, message: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    Deno.mkdirSync(`${directory}/${name.replace(/[^/]*$/, "")}`, { recursive: true });
    Deno.writeTextFileSync(`${directory}/${name}`, text);
  }
  run(directory, "git", "add", "--all");
  run(directory, "git", "commit", "--quiet", "--message", message);
}

/** Returns the program's output. */
export function run(cwd: string, ...[program, ...args]: string[]): string {
  // A sample must not sign with the user's key, or run their hooks.
  const env = { GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" };
  const { success, stdout } = new Deno.Command(program!, { args, cwd, env, stderr: "inherit" })
    .outputSync();
  if (!success) throw new Error(`${program} ${args.join(" ")} failed`);
  return new TextDecoder().decode(stdout);
}
