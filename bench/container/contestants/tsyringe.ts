// deno-lint-ignore-file no-import-prefix -- a dependency of the benchmark alone
import "npm:reflect-metadata@0.2.2";
import { container, injectable, Lifecycle } from "npm:tsyringe@4.10.0";
import type { Contestant, Wired } from "../contestant.ts";
import type { Service } from "../services.ts";

const LIFECYCLES = {
  transient: Lifecycle.Transient,
  singleton: Lifecycle.Singleton,
  scoped: Lifecycle.ContainerScoped,
};

function wire(services: readonly Service[]): Wired<Service["type"]> {
  for (const { type, needs, lifecycle } of services) {
    // What the compiler emits for `@injectable()`.
    Reflect.defineMetadata("design:paramtypes", needs.map((need) => need.type), type);
    injectable()(type);
    container.register(type, { useClass: type }, { lifecycle: LIFECYCLES[lifecycle] });
  }
  return {
    keyOf: (service) => service.type,
    resolve: (key) => container.resolve(key),
    async request(key): Promise<unknown> {
      const scope = container.createChildContainer();
      const value = scope.resolve(key);
      await scope.dispose();
      return value;
    },
  };
}

export const settings: Contestant["settings"] = { default: wire };
