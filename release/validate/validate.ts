import { describeError, messageOf, ReleaseError } from "../base/errors.ts";
import { readsCommits } from "../changes/commits.ts";
import type { Config } from "../config/types.ts";
import { History } from "../history/history.ts";
import type { ReadOptions } from "../operations/options.ts";
import { planRelease } from "../operations/plan_release.ts";
import { activatePlugins, callHook, contextFor, unknownPlugins } from "../plugins/registry.ts";
import { overlookedCommits } from "../read/overlooked.ts";
import { pathDoubts } from "../read/path_doubts.ts";
import { readStandings, type Standings } from "../read/standing.ts";
import { versionDoubts } from "../read/version_doubts.ts";
import {
  checkBumpFilesExist,
  checkChangelogs,
  checkStaleCopies,
  checkState,
  checkVersions,
  checkWriters,
} from "./file_checks.ts";
import { type Finding, finding } from "./finding.ts";
import { checkCycles, checkMirrorTargets, checkOverlaps } from "./graph_checks.ts";

/** In the order of the report. */
const CHECKS:
  ((history: History, options: ReadOptions) => Iterable<Finding> | Promise<Finding[]>)[] = [
    checkBumpFilesExist,
    checkOverlaps,
    checkMirrorTargets,
    checkCycles,
    checkChangelogs,
    checkVersions,
    checkWriters,
    checkState,
    checkStaleCopies,
    checkStandings,
    checkPendingRelease,
    checkPlugins,
  ];

/**
 * Checks a config against its repository.
 *
 * @example List what is wrong
 * ```ts
 * import { loadConfig, validate } from "@wharf/wharf/release";
 *
 * for (const { level, message } of await validate(loadConfig())) console.log(level, message);
 * ```
 */
export async function validate(config: Config, options: ReadOptions = {}): Promise<Finding[]> {
  const history = await History.open(config);
  const findings: Finding[] = [];
  for (const check of CHECKS) findings.push(...await check(history, options));
  return findings;
}

/** What `plan` would warn of. A shallow clone may not tell, and is not held against the config. */
async function checkStandings(history: History): Promise<Finding[]> {
  const findings: Finding[] = await pathDoubts(history);
  try {
    const standings = await readStandings(history);
    findings.push(...await versionDoubts(history, standings));
    findings.push(...await overlookedFindings(history, standings));
  } catch (error) {
    if (!(error instanceof ReleaseError)) throw error;
    // The checks of files report the one that cannot be read.
    if (error.code === "shallow_clone" || /^(file|version)_/.test(error.code)) return findings;
    findings.push(finding("error", "history", null, describeError(error)));
  }
  return findings.map(({ level, check, component, message }) =>
    finding(level, check, component, message)
  );
}

/** Each is only an info, since `--strict` must not fail for a message that nobody can now change. */
async function overlookedFindings(history: History, standings: Standings): Promise<Finding[]> {
  if (!readsCommits(history.config.project)) return [];
  const spans = [...standings].map(([component, { from, commits }]) => (
    { component, from, commits }
  ));
  return (await overlookedCommits(history, spans)).map((doubt) => ({ ...doubt, level: "info" }));
}

/** A plan is made only for the settings that need one, so a shallow clone does for the rest. */
async function checkPendingRelease({ config }: History, options: ReadOptions): Promise<Finding[]> {
  const { deprecation_window: window, sync_dependencies: syncs } = config.project;
  if (window === undefined && !syncs) return [];
  try {
    return (await planRelease(config, options)).violations
      .filter(({ plugin }) => plugin === "deprecation_window" || plugin === "ecosystem_checks")
      .map(({ severity, plugin, component, message }) =>
        finding(severity, plugin, component, message)
      );
  } catch (error) {
    if (!(error instanceof ReleaseError)) throw error;
    if (error.code === "shallow_clone" && window === undefined) return [];
    return [finding("error", "plan", null, describeError(error))];
  }
}

async function checkPlugins(history: History, options: ReadOptions): Promise<Finding[]> {
  const findings = [...unknownPlugins(history.config, options.plugins)].map(([name, message]) =>
    finding("error", `plugin:${name}`, null, message)
  );
  for (const plugin of await activatePlugins(history, options.plugins)) {
    const check = `plugin:${plugin.name}`;
    try {
      const reports = await callHook(
        plugin,
        "validate",
        () => plugin.validate?.(contextFor(history.config, plugin.name)),
      );
      for (const { severity, component, message } of reports ?? []) {
        findings.push(finding(severity, check, component ?? null, message));
      }
    } catch (error) {
      findings.push(finding("error", check, null, messageOf(error)));
    }
  }
  return findings;
}
