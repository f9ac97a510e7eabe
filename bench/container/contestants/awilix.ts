// deno-lint-ignore-file no-import-prefix -- a dependency of the benchmark alone
import { asClass, asFunction, createContainer, Lifetime } from "npm:awilix@14.0.2";
import type { Contestant, Wired } from "../contestant.ts";
import { type Service, Transaction } from "../services.ts";

const LIFETIMES = {
  transient: Lifetime.TRANSIENT,
  singleton: Lifetime.SINGLETON,
  scoped: Lifetime.SCOPED,
};

function wire(services: readonly Service[], classic: boolean): Wired<string> {
  const container = createContainer();
  for (const { name, type, needs, lifecycle } of services) {
    const resolver = classic
      ? asClass(type).classic()
      : asFunction((cradle: Record<string, unknown>) =>
        new type(...needs.map((need) => cradle[need.name]))
      );
    const timed = resolver.setLifetime(LIFETIMES[lifecycle]);
    container.register(
      name,
      type === Transaction ? timed.disposer((value) => (value as Transaction).dispose()) : timed,
    );
  }
  return {
    keyOf: (service) => service.name,
    resolve: (key) => container.resolve(key),
    async request(key): Promise<unknown> {
      const scope = container.createScope();
      const value = scope.resolve(key);
      await scope.dispose();
      return value;
    },
  };
}

export const settings: Contestant["settings"] = {
  classic: (services) => wire(services, true),
  proxy: (services) => wire(services, false),
};
