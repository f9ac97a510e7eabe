import type { ContainerBuilder } from "@wharf/wharf";
import { Clock, Url } from "./services.ts";

export function register(builder: ContainerBuilder): void {
  builder.bindValue(Url, "postgres://localhost/shop").bindClass(Clock);
}
