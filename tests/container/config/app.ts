// A small app as files, and the ways that the config tests load it.

import { assertRejects, assertStringIncludes } from "@std/assert";
import { ConfigurationError, loadContainer } from "../../../mod.ts";

const WHARF = JSON.stringify(import.meta.resolve("../../../mod.ts"));

export const APP: Record<string, string> = {
  "my_app/contracts.ts": "export class Clock {} export class Cache {} export class AsyncDb {}",
  "my_app/factories.js": `
    import { inject } from ${WHARF};
    import { Clock } from "./contracts.ts";
    export const system_clock = () => "system";
    export const memory_cache = inject([Clock], (clock) => ({ clock }));
    export const async_db = inject([Clock, "url"], (clock, url) => Promise.resolve([clock, url]));`,
  "my_app/modules/persistence.ts": `
    import { Clock } from "../contracts.ts";
    export function register(builder) {
      builder.bindValue("url", "db://").bind(Clock, () => "the module's");
    }`,
};

/** Each problem as `key message`. */
export async function problemsOf(...args: Parameters<typeof loadContainer>): Promise<string[]> {
  const error = await assertRejects(() => loadContainer(...args), ConfigurationError);
  return error.problems.map(({ file, key, message }) => {
    for (const part of [file, key, message]) assertStringIncludes(error.message, part);
    return `${key} ${message}`.trim();
  });
}
