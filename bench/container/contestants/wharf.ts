import { ContainerBuilder, type Token, token } from "../../../mod.ts";
import type { Contestant, Wired } from "../contestant.ts";
import type { Service } from "../services.ts";

function wire(services: readonly Service[], keyOf: (service: Service) => Token): Wired<Token> {
  const builder = new ContainerBuilder();
  for (const service of services) {
    const { type, needs, lifecycle } = service;
    const key = keyOf(service);
    if (key === type) builder.bindClass(type, { inject: needs.map(keyOf), lifecycle });
    else builder.bind(key, type, { inject: needs.map(keyOf), lifecycle });
  }
  const container = builder.build();
  return {
    keyOf,
    resolve: (key) => container.resolve(key),
    request(key): unknown {
      const scope = container.scope();
      const value = scope.resolve(key);
      scope.close();
      return value;
    },
  };
}

export const settings: Contestant["settings"] = {
  "class tokens": (services) => wire(services, (service) => service.type),
  "token()": (services) => {
    const tokens = new Map(services.map((service) => [service, token(service.name)]));
    return wire(services, (service) => tokens.get(service)!);
  },
};
