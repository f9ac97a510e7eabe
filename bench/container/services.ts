// The graphs that every contestant wires. A parameter is named for its service, as awilix needs.

import { pathToFileURL } from "node:url";

/** One service, described so that any container can bind it. */
export interface Service {
  readonly name: string;
  readonly type: new (...args: unknown[]) => object;
  readonly needs: readonly Service[];
  readonly lifecycle: "transient" | "singleton" | "scoped";
}

export class Settings {}
export class Clock {}
export class Codec {}
export class Socket {}
export class Rules {}
export class Logger {
  constructor(readonly clock: unknown) {}
}
export class Client {
  constructor(readonly socket: unknown, readonly codec: unknown) {}
}
export class Orders {
  constructor(readonly client: unknown) {}
}
export class Billing {
  constructor(readonly rules: unknown, readonly settings: unknown) {}
}
export class Shop {
  constructor(readonly orders: unknown, readonly billing: unknown, readonly logger: unknown) {}
}

export class Pool {}
export class Session {}
export class Transaction {
  closed = false;
  constructor(readonly pool: unknown) {}
  dispose(): void {
    this.closed = true;
  }
  [Symbol.dispose](): void {
    this.closed = true;
  }
}
export class Repository {
  constructor(readonly transaction: unknown) {}
}
export class Handler {
  constructor(readonly repository: unknown, readonly session: unknown) {}
}

function service(
  type: Service["type"],
  needs: Service[] = [],
  lifecycle: Service["lifecycle"] = "transient",
): Service {
  return { name: type.name.toLowerCase(), type, needs, lifecycle };
}

/** Ten transients, four deep. */
export const SHOP: Service = service(Shop, [
  service(Orders, [service(Client, [service(Socket), service(Codec)])]),
  service(Billing, [service(Rules), service(Settings)]),
  service(Logger, [service(Clock)]),
]);

/** Two transients, two scoped services and a singleton. */
export const HANDLER: Service = service(Handler, [
  service(Repository, [service(Transaction, [service(Pool, [], "singleton")], "scoped")]),
  service(Session, [], "scoped"),
]);

/** A service and all that it needs, dependencies first. */
export function flatten(root: Service): Service[] {
  return [...root.needs.flatMap(flatten), root];
}

/**
 * Distinct classes, dependencies first. Each needs up to three of the first `shared`. They are written
 * to a module, because classes from one expression would share their compiled code.
 */
export async function generate(
  count: number,
  lifecycle: Service["lifecycle"],
  shared = count,
): Promise<Service[]> {
  const needsOf = (
    i: number,
  ): number[] => [...new Set([i >> 1, i >> 2, i >> 3].slice(0, i % 4).map((n) => n % shared))];
  const classes = Array.from({ length: count }, (_, i) => {
    const parameters = needsOf(i).map((n) => `service${n}`);
    const body = parameters.map((name) => `this.${name} = ${name};`).join(" ");
    return `class Service${i} { constructor(${parameters}) { ${body} } }`;
  });
  const file = await Deno.makeTempFile({ suffix: ".js" });
  await Deno.writeTextFile(file, `export default [${classes.join(",\n")}];`);
  const types: Service["type"][] = (await import(pathToFileURL(file).href)).default;
  await Deno.remove(file);
  const services: Service[] = [];
  for (const [i, type] of types.entries()) {
    services.push(service(type, needsOf(i).map((n) => services[n]!), lifecycle));
  }
  return services;
}
