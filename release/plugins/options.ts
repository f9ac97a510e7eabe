import type * as v from "valibot";
import { didYouMean } from "../../text/did_you_mean.ts";
import { listed } from "../base/errors.ts";
import {
  below,
  flag,
  integer,
  list,
  oneOf,
  parseWith,
  reporter,
  setting,
  table,
  tableOf,
  text,
} from "../config/schema_parts.ts";
import type { Severity } from "../plan/types.ts";
import type { PluginContext } from "./types.ts";

const enabled = setting(flag, true, "false turns the plugin off.");
const listsByComponent = (description: string) => setting(tableOf(list(text)), {}, description);

export const DEPRECATION_OPTIONS: v.GenericSchema<
  unknown,
  { mode: Severity; scan: string[]; scan_per_component: Record<string, string[]> }
> = table({
  enabled,
  mode: setting(oneOf("error", "warning", "info"), "error", "How serious an overdue marker is."),
  scan: setting(list(text), [], "Globs of the files to scan. By default a component's own."),
  scan_per_component: listsByComponent("Globs for single components, in place of scan."),
});

export const UPSTREAM_NOTES_OPTIONS: v.GenericSchema<
  unknown,
  { max_commits: number; include_prereleases: boolean; upstreams: Record<string, string[]> }
> = table({
  enabled,
  max_commits: setting(integer(0), 30, "The most commits to list for one upstream."),
  include_prereleases: setting(flag, false, "Whether upstreams' pre-releases count."),
  upstreams: listsByComponent("Each component's upstreams. By default all that it depends on."),
});

/** A built-in plugin's options. `namesIn` gives the component names that they mention. */
export function readOptions<Options>(
  { config, options }: PluginContext,
  { name, schema, namesIn }: {
    name: string;
    schema: v.GenericSchema<unknown, Options>;
    namesIn: (options: Options) => string[];
  },
): Options {
  const problems: string[] = [];
  const report = below(reporter(problems, config.sources[0]!), "plugins", name);
  const parsed = parseWith(schema, options, report);
  const known = new Set(config.components.map((component) => component.name));
  for (const component of parsed ? namesIn(parsed) : []) {
    if (!known.has(component)) {
      report([], `names the unknown component "${component}"${didYouMean(component, known)}`);
    }
  }
  if (problems.length > 0) throw new Error(`its options are wrong:${listed(problems)}`);
  return parsed!;
}
