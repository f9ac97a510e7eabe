import { discover } from "../../release/adopt/discover.ts";
import { configOf } from "../../release/adopt/render.ts";
import type { Config } from "../../release/config/types.ts";
import type { ScratchClone } from "./clone.ts";

/** What a bare `wharf init` would write in the clone as it stands. */
export async function firstConfig({ path }: ScratchClone): Promise<Config> {
  return configOf(await discover(path), path);
}
