// Mock forges on loopback, over real bare repositories.
//
//   using repo = new Repo(files);
//   await using forge = await startForge("github", repo.addRemote());
//   forge.fault("POST /pulls", "lose-reply");
//   const { code, stdout } = await forge.wharf(repo, "pr");
//   forge.merge(forge.pullRequests[0].number, "squash");
//
// The mock runs in the test's process, so it cannot answer while `repo.wharf` or another
// synchronous call waits. Use `forge.wharf` and `forge.run`, or give the library `forge.env`.

import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import type { ForgeKind } from "../../../release/forge/forge.ts";
import { FORGE_VARIABLES } from "../../../release/forge/variables.ts";
import { type Result, runAsync } from "../process.ts";
import type { Folder } from "../repo.ts";
import { runWharfAsync } from "../resident.ts";
import { type Call, type Dialect, type Reply, route } from "./dialect.ts";
import { gitea } from "./gitea.ts";
import { github } from "./github.ts";
import { gitlab } from "./gitlab.ts";
import { ForgeState } from "./state.ts";

export { JOB_TOKEN, READ_ONLY_TOKEN, REPOSITORY, TOKEN } from "./dialect.ts";

export const FORGE_KINDS: ForgeKind[] = ["github", "gitlab", "gitea"];

/** A method, alone or with a part of the path (`"POST /releases"`), or a test of the call. */
export type CallFilter = string | ((call: Call) => boolean);

export type Fault =
  /** Does what was asked, then cuts the connection. */
  | "lose-reply"
  /** Cuts the connection, and does nothing. */
  | "drop"
  /** Says to come back in a second. */
  | "limit"
  /** Answers this, and does nothing. */
  | Reply
  /** Anything else. `proceed` does what was asked; no reply cuts the connection. */
  | ((call: Call, proceed: () => Promise<Reply>) => Promise<Reply | undefined>);

export interface Exchange extends Call {
  /** What the forge's own routes answered, sent or not. A call that a fault stopped has none. */
  reply?: Reply;
}

export class MockForge extends ForgeState {
  /** Every call, in order. */
  readonly calls: Exchange[] = [];
  #faults: { filter: CallFilter; fault: Fault; skip: number; times: number }[] = [];
  #server = createServer((request, response) => this.#serve(request, response));
  #dialect!: Dialect;
  origin = "";

  constructor(readonly kind: ForgeKind, bareRepository: string) {
    super(bareRepository);
  }

  async listen(): Promise<void> {
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    this.origin = `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
    this.#dialect = { github, gitlab, gitea }[this.kind](this, this.origin);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const closed = once(this.#server.close(), "close");
    this.#server.closeAllConnections();
    await closed;
  }

  get apiUrl(): string {
    return this.#dialect.apiUrl;
  }

  /** Leads wharf here. It blanks every other forge variable, which a real CI job would pass on. */
  get env(): Record<string, string> {
    const blanks = Object.fromEntries(FORGE_VARIABLES.map((name) => [name, ""]));
    return { ...blanks, ...this.#dialect.env };
  }

  /** The calls that changed something, as `"POST /path"`. */
  get writes(): string[] {
    return this.calls
      .filter(({ method, reply }) => method !== "GET" && reply && reply.status < 300)
      .map(({ method, url }) => `${method} ${url.pathname}`);
  }

  /** Spoils the next `times` calls that pass the filter, after `skip` of them. */
  fault(filter: CallFilter, fault: Fault, { skip = 0, times = 1 } = {}): void {
    this.#faults.push({ filter, fault, skip, times });
  }

  clearFaults(): void {
    this.#faults = [];
  }

  /** Runs a program in the folder, with `env` and then the folder's own variables. */
  run(folder: Folder, ...command: string[]): Promise<Result> {
    const { cwd, env } = folder.call([]);
    return runAsync(command, { cwd, env: { ...this.env, ...env } });
  }

  wharf(folder: Folder, ...args: string[]): Promise<Result> {
    return runWharfAsync({ ...folder.call(args), env: { ...this.env, ...folder.env } });
  }

  async #serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    // A client that is killed in the middle of a request has asked for nothing.
    const body = await buffer(request).catch(() => undefined);
    if (!body) return;
    const headers = new Headers(request.headers as Record<string, string>);
    const isJson = headers.get("content-type") === "application/json";
    const call: Exchange = {
      method: request.method!,
      url: new URL(this.origin + request.url),
      headers,
      bytes: new Uint8Array(body),
      json: isJson ? JSON.parse(body.toString()) : {},
    };
    this.calls.push(call);
    const reply = await this.#answer(call);
    if (!reply) {
      request.socket.destroy();
      return;
    }
    response.writeHead(reply.status, { "content-type": "application/json", ...reply.headers });
    response.end(typeof reply.body === "string" ? reply.body : JSON.stringify(reply.body));
  }

  async #answer(call: Exchange): Promise<Reply | undefined> {
    const proceed = async () => {
      call.reply = this.#dialect.refuse(call) ?? await route(this.#dialect.routes, call);
      return call.reply;
    };
    const fault = this.#takeFault(call);
    if (typeof fault === "function") return await fault(call, proceed);
    switch (fault) {
      case undefined:
        return await proceed();
      case "lose-reply":
        await proceed();
        return undefined;
      case "drop":
        return undefined;
      case "limit":
        return {
          status: this.kind === "github" ? 403 : 429,
          body: { message: "You have exceeded a secondary rate limit" },
          headers: { "retry-after": "1" },
        };
      default:
        return fault;
    }
  }

  #takeFault(call: Call): Fault | undefined {
    for (const planned of this.#faults) {
      if (planned.times === 0 || !passesFilter(call, planned.filter)) continue;
      if (planned.skip > 0) {
        planned.skip--;
        continue;
      }
      planned.times--;
      return planned.fault;
    }
    return undefined;
  }
}

function passesFilter(call: Call, filter: CallFilter): boolean {
  if (typeof filter === "function") return filter(call);
  const [method, path = ""] = filter.split(" ");
  return call.method === method && call.url.pathname.includes(path);
}

export async function startForge(kind: ForgeKind, bareRepository: string): Promise<MockForge> {
  const forge = new MockForge(kind, bareRepository);
  await forge.listen();
  return forge;
}
