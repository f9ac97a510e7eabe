// deno-lint-ignore-file no-import-prefix -- a dependency of the benchmark alone
import { Container, decorate, inject, injectable } from "npm:inversify@8.3.0";
import type { Contestant, Wired } from "../contestant.ts";
import { type Service, Transaction } from "../services.ts";

function bind(container: Container, { type, lifecycle }: Service): void {
  const binding = container.bind(type).toSelf();
  if (lifecycle === "transient") return;
  const cached = binding.inSingletonScope();
  if (type === Transaction) cached.onDeactivation((value) => (value as Transaction).dispose());
}

function wire(services: readonly Service[], jitless: boolean): Wired<Service["type"]> {
  const container = new Container({ jitless });
  const scoped = services.filter((service) => service.lifecycle === "scoped");
  for (const service of services) {
    decorate(injectable(), service.type);
    service.needs.forEach((need, index) => decorate(inject(need.type), service.type, index));
    if (service.lifecycle !== "scoped") bind(container, service);
  }
  return {
    keyOf: (service) => service.type,
    resolve: (key) => container.get(key),
    // Its "request scope" lasts for one `get` and closes nothing, so a scope is a child container.
    request(key): unknown {
      const scope = new Container({ parent: container, jitless });
      for (const service of scoped) bind(scope, service);
      const value = scope.get(key);
      scope.unbindAll();
      return value;
    },
  };
}

export const settings: Contestant["settings"] = {
  "jitless": (services) => wire(services, true),
  "generated code": (services) => wire(services, false),
};
