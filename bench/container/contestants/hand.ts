// No container: the floor.

import type { Contestant, Wired } from "../contestant.ts";
import * as app from "../services.ts";

function shop(): app.Shop {
  return new app.Shop(
    new app.Orders(new app.Client(new app.Socket(), new app.Codec())),
    new app.Billing(new app.Rules(), new app.Settings()),
    new app.Logger(new app.Clock()),
  );
}

function wire(services: readonly app.Service[]): Wired<number> {
  const indexes = new Map(services.map((service, index) => [service, index]));
  const singletons: unknown[] = [];
  const pool = new app.Pool();
  function resolve(index: number): unknown {
    return singletons[index] ?? construct(services[index]!, index);
  }
  function construct(service: app.Service, index: number): unknown {
    if (service === app.SHOP) return shop();
    const value = new service.type(...service.needs.map((need) => resolve(indexes.get(need)!)));
    if (service.lifecycle === "singleton") singletons[index] = value;
    return value;
  }
  return {
    keyOf: (service) => indexes.get(service)!,
    resolve,
    request(): unknown {
      const transaction = new app.Transaction(pool);
      const handler = new app.Handler(new app.Repository(transaction), new app.Session());
      transaction.dispose();
      return handler;
    },
  };
}

export const settings: Contestant["settings"] = { "plain code": wire };
