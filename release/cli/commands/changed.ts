import { loadConfig } from "../../config/load.ts";
import { findChanged } from "../../operations/changed.ts";
import { print, printJson } from "../output.ts";
import { withProgress } from "../progress.ts";
import type { Invocation } from "../table.ts";

export async function run(flags: Invocation): Promise<void> {
  const result = await withProgress((onProgress) =>
    findChanged(loadConfig(), { since: flags.value("since"), onProgress })
  );
  if (flags.value("output") === "json") printJson(result);
  else for (const name of result.changed) print(name);
}
