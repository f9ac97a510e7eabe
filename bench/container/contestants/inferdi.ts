// deno-lint-ignore-file no-import-prefix -- a dependency of the benchmark alone
import { Container } from "npm:@inferdi/inferdi@5.0.1";
import type { Contestant, Wired } from "../contestant.ts";
import type { Service } from "../services.ts";

type Key = string | symbol;

function wire(services: readonly Service[], keyOf: (service: Service) => Key): Wired<Key> {
  // deno-lint-ignore no-explicit-any -- its type grows with each registration, which a loop loses
  const container: any = new Container({ strict: false });
  for (const service of services) {
    const { type, needs, lifecycle } = service;
    container.registerClass(keyOf(service), type, needs.map(keyOf), lifecycle);
  }
  return {
    keyOf,
    resolve: (key) => container.get(key),
    request(key): unknown {
      const scope = container.createScope();
      const value = scope.get(key);
      scope[Symbol.dispose]();
      return value;
    },
  };
}

export const settings: Contestant["settings"] = {
  "strict off, strings": (services) => wire(services, (service) => service.name),
  "strict off, symbols": (services) => {
    const symbols = new Map(services.map((service) => [service, Symbol(service.name)]));
    return wire(services, (service) => symbols.get(service)!);
  },
};
