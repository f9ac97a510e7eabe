// Builds a container from container.toml.

import { loadContainer } from "@wharf/wharf";
import { Report } from "./services.ts";

await using container = await loadContainer(new URL("./container.toml", import.meta.url));
console.log((await container.resolveAsync(Report)).title());
