// deno-lint-ignore-file no-import-prefix -- a dependency of the benchmark alone
import { createInjector, Scope } from "npm:typed-inject@5.0.0";
import type { Contestant, Wired } from "../contestant.ts";
import type { Service } from "../services.ts";

// deno-lint-ignore no-explicit-any -- its type grows with each registration, which a loop loses
type Injector = any;

function provide(injector: Injector, { name, type, lifecycle }: Service): Injector {
  const scope = lifecycle === "transient" ? Scope.Transient : Scope.Singleton;
  return injector.provideClass(name, type, scope);
}

function needsScope(service: Service): boolean {
  return service.lifecycle === "scoped" ||
    service.lifecycle === "transient" && service.needs.some(needsScope);
}

function wire(services: readonly Service[]): Wired<string> {
  for (const { type, needs } of services) {
    Object.assign(type, { inject: needs.map((need) => need.name) });
  }
  // A provider sees only the providers before it, so each scope provides these again.
  const perScope = services.filter(needsScope);
  const injector = services.filter((service) => !needsScope(service))
    .reduce(provide, createInjector());
  return {
    keyOf: (service) => service.name,
    resolve: (key) => injector.resolve(key),
    async request(key): Promise<unknown> {
      const scope = injector.createChildInjector();
      const value = perScope.reduce(provide, scope).resolve(key);
      await scope.dispose();
      return value;
    },
  };
}

export const settings: Contestant["settings"] = { default: wire };
