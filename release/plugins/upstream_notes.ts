import { escapeMarkdown } from "../changelog/markdown.ts";
import type { Note } from "../changes/change.ts";
import { changesFromCommits } from "../changes/commits.ts";
import { distinctChanges } from "../changes/files/changes.ts";
import { readsChangeFiles } from "../changes/files/paths.ts";
import type { FileChange } from "../changes/types.ts";
import { componentNamed } from "../config/lookup.ts";
import type { Component, Config } from "../config/types.ts";
import { formatHeader, shortSha } from "../history/commit.ts";
import type { History, Range } from "../history/history.ts";
import type { Bump, NoteSection, Plan } from "../plan/types.ts";
import { readCounted } from "../read/counting.ts";
import { FileSource } from "../read/file_source/mod.ts";
import { isPrerelease, parseVersion, type Version } from "../version/version.ts";
import { readOptions, UPSTREAM_NOTES_OPTIONS } from "./options.ts";
import { contextFor } from "./registry.ts";
import type { Plugin } from "./types.ts";

const NAME = "upstream-notes";

/** Lists, in a component's notes, what changed in its upstreams since its last release. */
export function upstreamNotesPlugin(history: History): Plugin {
  let sections: Promise<Map<Bump, NoteSection[]>> | undefined;
  return {
    name: NAME,
    // All bumps at once, so that their history is read in one batch.
    enrichChangelog: async ({ plan, bump }) =>
      (await (sections ??= sectionsOf(plan, history))).get(bump)!,
    validate({ config }) {
      // Throws if they are wrong.
      optionsOf(config);
      return [];
    },
  };
}

function optionsOf(config: Config) {
  return readOptions(contextFor(config, NAME), {
    name: NAME,
    schema: UPSTREAM_NOTES_OPTIONS,
    namesIn: ({ upstreams }) => Object.entries(upstreams).flat(2),
  });
}

/** An upstream's changes that are new to a component. Without `to`, they end in the planned release. */
interface News extends Range {
  title: string;
}

async function sectionsOf(plan: Plan, history: History): Promise<Map<Bump, NoteSection[]>> {
  const { project } = plan.config;
  const { max_commits } = optionsOf(plan.config);
  const wanted: (News & { bump: Bump })[] = [];
  for (const bump of plan.bumps) {
    for (const news of await newsFor(bump, plan, history)) wanted.push({ ...news, bump });
  }
  const counted = await readCounted(history, wanted);
  const fileSource = readsChangeFiles(project) ? await FileSource.open(history) : undefined;

  const sections = new Map(plan.bumps.map((bump) => [bump, [] as NoteSection[]]));
  for (const [index, news] of wanted.entries()) {
    const { bump, title, component } = news;
    let changes = changesFromCommits(counted[index]!.commits, { project, component });
    if (fileSource) {
      changes = await fileSource.join(await filesOf(news, plan, fileSource), changes);
    }
    const all = changes.flatMap(({ note }) => note ? lineFor(note) : []);
    const lines = all.slice(0, max_commits);
    if (all.length > lines.length) lines.push(`… and ${all.length - lines.length} more`);
    sections.get(bump)!.push({ title, lines });
  }
  return sections;
}

/** For each upstream, from its last release that the component's own last release had. */
async function newsFor(bump: Bump, { config, bumps }: Plan, history: History): Promise<News[]> {
  const { upstreams, include_prereleases } = optionsOf(config);
  const counts = (version: Version) => include_prereleases || !isPrerelease(version);
  const component = componentNamed(config, bump.component);
  const sources = Object.hasOwn(upstreams, component.name)
    ? upstreams[component.name]!.map((name) => componentNamed(config, name))
    : transitiveUpstreams(config, component);
  const graph = await history.graph();
  const previous = history.repository.tags.get(bump.previous_tag ?? "");
  const released = previous ? graph.between([], previous) : new Uint8Array();

  const news: News[] = [];
  for (const upstream of sources) {
    const tags = (await history.reachableTags(upstream)).filter(({ version }) => counts(version));
    const from = tags.find(({ sha }) => graph.has(released, sha));
    const planned = bumps.find((other) => other.component === upstream.name);
    const next = planned && parseVersion(planned.next_version)!;
    const to = next && counts(next) ? { version: next, sha: undefined } : tags[0];
    if (!to) continue;
    const start = from ? `v${from.version.text}` : "∅";
    const title = `Upstream: ${upstream.name} (${start} → v${to.version.text})`;
    news.push({ title, component: upstream, from: from ? [from.sha] : [], to: to.sha });
  }
  return news;
}

/** What the upstream's earlier releases took from change files, and what its planned one takes. */
async function filesOf(news: News, { bumps }: Plan, source: FileSource): Promise<FileChange[]> {
  const used = (await source.usedIn([news])).get(news.component)!;
  if (news.to !== undefined) return used;
  const planned = bumps.find(({ component }) => component === news.component.name)!;
  return distinctChanges([...used, ...planned.file_changes ?? []]);
}

function lineFor(note: Note): string {
  const header = formatHeader({ ...note, type: note.type || null, subject: note.text });
  return escapeMarkdown(note.sha ? `${header} (${shortSha(note.sha)})` : header);
}

/** Breadth first. */
function transitiveUpstreams(config: Config, component: Component): Component[] {
  const found = new Set([component]);
  for (const { depends_on } of found) {
    for (const name of depends_on) found.add(componentNamed(config, name));
  }
  return [...found].slice(1);
}
