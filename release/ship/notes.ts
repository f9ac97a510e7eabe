// A release's notes as people left them in the changelog, and the page where they can be read.

import { webAddress } from "../base/web_address.ts";
import { blockOf, notesIn, parseChangelog } from "../changelog/document.ts";
import type { Component } from "../config/types.ts";
import { resolveTarget } from "../edits/targets.ts";
import { locateForge } from "../forge/locate.ts";
import type { Version } from "../version/version.ts";
import type { Session } from "./session.ts";

const PAGES = {
  github: { file: "blob", commit: "commit" },
  gitlab: { file: "-/blob", commit: "-/commit" },
  gitea: { file: "src/commit", commit: "commit" },
};

/** Where git has a changelog: below the top of the repository, with links followed. */
export function changelogPath({ config, history }: Session, name: string): string {
  return resolveTarget(history.repository, config.root, name);
}

/** The section that a version heads in the component's changelog at a commit, if it has one. */
export async function notesAt(
  session: Session,
  { component, version, commit }: { component: Component; version: Version; commit: string },
): Promise<string | undefined> {
  if (!component.changelog) return undefined;
  const name = `${commit}:${changelogPath(session, component.changelog)}`;
  const [text] = await session.history.files.read([name]);
  const changelog = parseChangelog(text!);
  const block = blockOf(changelog, version);
  if (!block || /[\0\ufffd]/.test(block.text)) return undefined;
  // In a file that components share, a heading does not say whose version it is.
  const others = changelog.blocks.filter((other) => other !== block);
  const isShared = session.config.components
    .some((other) => other !== component && other.changelog === component.changelog);
  if (isShared && blockOf({ ...changelog, blocks: others }, version)) return undefined;
  return notesIn(block);
}

/** The forge's page of these components' changelog, or of the commit where they have several. */
export function notesUrl(session: Session, components: Component[], commit: string): string {
  const pages = PAGES[session.forge().kind];
  const [changelog, ...others] = new Set(components.map(({ changelog }) => changelog));
  if (!changelog || others.length > 0) return `${repositoryUrl(session)}/${pages.commit}/${commit}`;
  const path = changelogPath(session, changelog).split("/").map(encodeURIComponent).join("/");
  return `${repositoryUrl(session)}/${pages.file}/${commit}/${path}`;
}

function repositoryUrl({ config: { project }, connection, environment }: Session): string {
  const known = webAddress(project.repository_url ?? connection.url);
  if (known) return known;
  const { apiUrl, repository } = locateForge({ setting: project.forge, env: environment.values });
  return `${apiUrl.replace(/\/api\/v\d$/, "").replace("://api.", "://")}/${repository}`;
}
