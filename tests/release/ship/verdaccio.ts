// A real npm registry on loopback with no uplink, and the package managers that publish to it.

import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { ROOT } from "../../../scripts/checkout.ts";
import { type Files, Folder, isInstalled, run } from "../../support/repo.ts";

const PACKAGES = [
  "verdaccio@6.8.0",
  "pnpm@10.34.10",
  "yarn@1.22.22",
  "yarn-berry@npm:@yarnpkg/cli-dist@4.18.1",
  "bun@1.5.0",
];
const TOOLS = `${ROOT}dist/test-publishers/${
  createHash("sha256").update(PACKAGES.join()).digest("hex").slice(0, 16)
}`;
const MODULES = `${TOOLS}/node_modules`;

/** Installs them on first use. False where they cannot be had. */
export function installTools(): boolean {
  if (existsSync(`${TOOLS}/complete`)) return true;
  if (Deno.build.os === "windows" || !isInstalled("npm")) return false;
  Deno.mkdirSync(TOOLS, { recursive: true });
  Deno.writeTextFileSync(`${TOOLS}/package.json`, '{ "private": true }');
  const flags = ["--prefix", ".", "--ignore-scripts", "--no-audit", "--no-fund"];
  if (run(["npm", "install", ...flags, ...PACKAGES], { cwd: TOOLS }).code !== 0) return false;
  Deno.writeTextFileSync(`${TOOLS}/complete`, "");
  return true;
}

export class Verdaccio {
  readonly #folder = new Folder({
    "config.yaml": `storage: ./storage
uplinks: {}
auth: { htpasswd: { file: ./htpasswd } }
packages: { "**": { access: $all, publish: $authenticated } }
web: { enable: false }
log: { type: stdout, level: fatal }
`,
  });
  #process!: Deno.ChildProcess;
  url = "";
  token = "";

  static async start(): Promise<Verdaccio> {
    const registry = new Verdaccio();
    await registry.#listen();
    return registry;
  }

  async #listen(): Promise<void> {
    const address = `127.0.0.1:${freePort()}`;
    this.url = `http://${address}/`;
    const args = [`${MODULES}/verdaccio/bin/verdaccio`, "-c", "config.yaml", "-l", address];
    const options = { args, cwd: this.#folder.path, stdout: "null", stderr: "null" } as const;
    this.#process = new Deno.Command("node", options).spawn();
    for (let tries = 0; tries < 600 && !this.token; tries++) {
      await delay(100);
      const response = await fetch(`${this.url}-/user/org.couchdb.user:test`, {
        method: "PUT",
        headers: { "content-type": "application/json" },
        body: JSON.stringify({ name: "test", password: "for-this-test" }),
      }).catch(() => undefined);
      this.token = (await response?.json())?.token;
    }
    if (this.token) return;
    await this[Symbol.asyncDispose]();
    throw new Error("verdaccio did not start");
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#process.kill();
    await this.#process.status;
    this.#folder[Symbol.dispose]();
  }

  /** The settings of each package manager, for the top of a repository. */
  get files(): Files {
    return {
      ".npmrc": `registry=${this.url}\n${
        this.url.slice("http:".length)
      }:_authToken=\${NPM_TOKEN}\n`,
      ".gitignore": "node_modules/\ndist/\n.yarn/\n.pnp.*\n",
    };
  }

  /** Leads every package manager here, keeps it from the user's settings, and puts it on PATH. */
  envFor(folder: Folder, manager = "npm"): Record<string, string> {
    const isBerry = manager === "yarn-berry";
    const [bun] = [...Deno.readDirSync(`${MODULES}/@oven`)].map(({ name }) => name).sort();
    folder.script("../tools/pnpm", `exec node '${MODULES}/pnpm/bin/pnpm.cjs' "$@"`);
    folder.script("../tools/bun", `exec '${MODULES}/@oven/${bun}/bin/bun' "$@"`);
    const yarn = `${MODULES}/${isBerry ? "yarn-berry" : "yarn"}/bin/yarn.js`;
    folder.script("../tools/yarn", `exec node '${yarn}' "$@"`);
    folder.write({ "../home/.npmrc": this.files[".npmrc"]!, "../home/global": "" });
    const home = `${folder.parent}/home`;
    const ofYarn: Record<string, string> = isBerry
      ? {
        YARN_NPM_REGISTRY_SERVER: this.url,
        YARN_NPM_AUTH_TOKEN: this.token,
        YARN_UNSAFE_HTTP_WHITELIST: "127.0.0.1",
        YARN_ENABLE_TELEMETRY: "false",
        YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
      }
      : { YARN_REGISTRY: this.url, YARN_DISABLE_SELF_UPDATE_CHECK: "true" };
    return {
      PATH: `${folder.parent}/tools:${Deno.env.get("PATH")}`,
      HOME: home,
      XDG_CONFIG_HOME: home,
      NPM_TOKEN: this.token,
      NPM_CONFIG_REGISTRY: this.url,
      npm_config_registry: this.url,
      npm_config_userconfig: `${home}/.npmrc`,
      npm_config_globalconfig: `${home}/global`,
      npm_config_cache: `${home}/cache`,
      npm_config_update_notifier: "false",
      // As under `npm run --silent`.
      npm_config_loglevel: "silent",
      npm_config_fetch_retries: "0",
      BUN_CONFIG_REGISTRY: this.url,
      // There is no TLS here, and Node would read these certificates each time that it starts.
      NODE_EXTRA_CA_CERTS: "",
      DO_NOT_TRACK: "1",
      ...ofYarn,
    };
  }

  /** What the registry holds of a package. */
  async packument(name: string) {
    const response = await fetch(this.url + name);
    const body = await response.json();
    return response.ok ? body : { "versions": {}, "dist-tags": {} };
  }

  async fileIn(name: string, version: string, path: string): Promise<string> {
    const response = await fetch((await this.packument(name)).versions[version].dist.tarball);
    using folder = new Folder({ "package.tgz": await response.bytes() });
    return folder.run("tar", "-xzOf", "package.tgz", `package/${path}`).stdout;
  }
}

function freePort(): number {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}
