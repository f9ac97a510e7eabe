import { blockOf, parseChangelog } from "../changelog/document.ts";
import { releaseUrl, siteAt } from "../changelog/links.ts";
import { headingAnchor } from "../changelog/markdown.ts";
import { componentNamed } from "../config/lookup.ts";
import type { Config } from "../config/types.ts";
import { readTextIfExists } from "../files/disk.ts";
import { grepHistory } from "../git/log.ts";
import { ReleaseError } from "../base/errors.ts";
import { revertedShas } from "../history/commit.ts";
import { History } from "../history/history.ts";
import { withoutReverted } from "../history/reverts.ts";
import { squashEntries } from "../history/squash_bodies.ts";
import {
  buildLedger,
  checkRemovals,
  type Ledger,
  removableFrom,
  type Removing,
} from "../plan/deprecation_window.ts";
import type { Violation } from "../plan/types.ts";
import { affectsOf } from "../plugins/registry.ts";
import { isPrerelease } from "../version/version.ts";
import type { ReadOptions } from "./options.ts";
import { readRepositoryUrl } from "../read/repository_url.ts";

/** A symbol that is deprecated and not removed yet. */
export interface PendingDeprecation {
  /** The component that has it. */
  component: string;
  /** The backticked name in the commit's subject; the whole subject when there is none. */
  symbol: string;
  /** The `deprecate:` commit. */
  sha: string;
  /** The release that announced it; null until there is one. */
  deprecated_in: string | null;
  /** The first version that may remove it; null until it is announced. */
  removable_from: string | null;
}

/**
 * Lists what `deprecate:` commits announced and no `remove:` commit has removed.
 *
 * @example What may go, and when
 * ```ts
 * import { listDeprecations, loadConfig } from "@wharf/wharf/release";
 *
 * for (const { symbol, removable_from } of await listDeprecations(loadConfig())) {
 *   console.log(symbol, removable_from ?? "not announced yet");
 * }
 * ```
 */
export async function listDeprecations(
  config: Config,
  options: ReadOptions = {},
): Promise<PendingDeprecation[]> {
  const window = config.project.deprecation_window;
  if (window === undefined) {
    throw new ReleaseError(
      "invalid_option",
      `${config.sources[0]} sets no project.deprecation_window`,
      {
        remedy: "set it to the number of minor releases to wait, such as 2",
      },
    );
  }
  const history = await History.open(config, {
    ...options,
    affects: affectsOf(config, options.plugins),
  });
  return [...await readLedgers(history)].flatMap(([component, { pending }]) =>
    pending.map(({ symbol, sha, release }) => {
      // 0.x has no waiting period.
      const wait = release?.version.release[0] === 0 ? 0 : window;
      return {
        component,
        symbol,
        sha,
        deprecated_in: release?.version.text ?? null,
        removable_from: release ? removableFrom(release.version, wait).text : null,
      };
    })
  );
}

/** Adds each matched removal to its bump's reasons, and returns those that the window forbids. */
export async function checkWindow(bumps: Removing[], history: History): Promise<Violation[]> {
  const { config } = history;
  const window = config.project.deprecation_window;
  const removes = bumps.some(({ commits }) => commits.some(({ type }) => type === "remove"));
  if (window === undefined || !removes) return [];
  const [ledgers, repository] = await Promise.all([
    readLedgers(history),
    readRepositoryUrl(config),
  ]);
  return checkRemovals(bumps, ledgers, {
    window,
    linkTo({ component }, { release }) {
      if (!release) return null;
      if (repository) return releaseUrl(siteAt(repository, config.project), release.tag);
      const { changelog } = componentNamed(config, component);
      const text = (changelog && readTextIfExists(config.root, changelog)?.text) ?? "";
      const block = blockOf(parseChangelog(text), release.version);
      return block ? headingAnchor(block.heading.title) : null;
    },
  });
}

/** Reads the diffs of `deprecate:`, `remove:` and revert commits alone, however old they are. */
async function readLedgers(history: History): Promise<Map<string, Ledger>> {
  const { top, head } = history.repository;
  await history.requireFullClone("a deprecation");
  // Not anchored: a host's wrapper or a prefix may stand before the type.
  const pattern = "(deprecate|remove)[(!:]|revert|reapply";
  const shares = await history.select(head ? await grepHistory(top, head, pattern) : []);
  const graph = await history.graph();
  // A reverted merge takes back what it brought in, which its parents tell.
  const targets = shares.flat().flatMap(revertedShas);
  await history.select([...new Set(targets)].filter((sha) => graph.positionOf(sha) !== undefined));
  const { squash_bodies } = history.config.project;
  const ledgers = new Map<string, Ledger>();
  for (const [index, component] of history.config.components.entries()) {
    const net = await withoutReverted(history, shares[index]!);
    const bullets = squash_bodies !== "paragraphs";
    const commits = squash_bodies
      ? net.commits.flatMap((commit) => squashEntries(commit, history.dialect, { bullets }))
      : net.commits;
    const stable = (await history.reachableTags(component)).filter(({ version }) =>
      !isPrerelease(version)
    );
    ledgers.set(
      component.name,
      buildLedger(commits, (sha) => {
        const containing = graph.descendantsOf(sha);
        const first = stable.findLast((tag) => graph.has(containing, tag.sha));
        return first && { version: first.version, tag: first.name };
      }),
    );
  }
  return ledgers;
}
