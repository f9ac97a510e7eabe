import { encodeParentheses } from "../base/web_address.ts";
import type { ProjectConfig } from "../config/types.ts";
import { outsideCode } from "./markdown.ts";

/** A repository's web address, and the kind of forge whose pages are there. */
export interface Site {
  url: string;
  forge: NonNullable<ProjectConfig["forge"]> | "unknown";
}

/** `repository_url` may name a mirror on one of these, which `project.forge` does not describe. */
const PUBLIC_HOSTS = ["github.com", "gitlab.com", "codeberg.org"];

/** The pages that `#12` and `!12` lead to. Where the forge is not known, an issue's leads on. */
const NUMBERED_PAGES: Record<Site["forge"], Record<string, string>> = {
  github: { "#": "pull" },
  gitea: { "#": "pulls" },
  gitlab: { "#": "issues", "!": "merge_requests" },
  unknown: { "#": "issues" },
};

export function siteAt(url: string, { forge }: Pick<ProjectConfig, "forge">): Site {
  const { hostname } = new URL(url);
  const isSettingForIt = forge !== undefined && !PUBLIC_HOSTS.includes(hostname);
  return { url, forge: isSettingForIt ? forge : forgeNamedBy(hostname) };
}

export function commitUrl(repository: Site, sha: string): string {
  return `${pagesOf(repository)}/commit/${sha}`;
}

export function compareUrl(repository: Site, from: string, to: string): string {
  return `${pagesOf(repository)}/compare/${encodeRef(from)}...${encodeRef(to)}`;
}

export function releaseUrl(repository: Site, tag: string): string {
  const page = repository.forge === "gitlab" ? "tags" : "releases/tag";
  return `${pagesOf(repository)}/${page}/${encodeRef(tag)}`;
}

export function requestUrl(repository: Site, number: number): string {
  const pages = NUMBERED_PAGES[repository.forge];
  return `${pagesOf(repository)}/${pages["!"] ?? pages["#"]}/${number}`;
}

export function userUrl(repository: Site, login: string): string {
  return `${new URL(repository.url).origin}/${encodeRef(login)}`;
}

/** Links `#12`, and on GitLab `!12`. */
export function linkRequests(markdown: string, repository: Site): string {
  const addresses = Object.entries(NUMBERED_PAGES[repository.forge])
    .map(([sign, page]) => [sign, `${pagesOf(repository)}/${page}/`]);
  return linkRequestsTo(markdown, Object.fromEntries(addresses));
}

/** `addresses` has, for `#` or `!`, the address that the number completes. */
export function linkRequestsTo(markdown: string, addresses: Record<string, string>): string {
  const link = (reference: string, sign: string, number: string) =>
    sign in addresses ? `[${reference}](${addresses[sign]}${number})` : reference;
  return outsideCode(markdown, (prose) => prose.replace(/(?<=^|[\s(])([#!])(\d+)\b/g, link));
}

/** The address for a new release that `url` was for an earlier one; undefined if there is none. */
export function retargetUrl(
  url: string,
  { version, tag, previousTag, oldVersion }: {
    version: string;
    tag: string;
    previousTag: string | null;
    oldVersion?: string;
  },
): string | undefined {
  const [, comparing, dots] = /^(.*\/compare\/).*?(\.{2,3})/.exec(url) ?? [];
  if (comparing) {
    if (previousTag === null) return undefined;
    return comparing + encodeRef(previousTag) + dots + encodeRef(tag);
  }
  const showingTag = /^.*\/(?:releases\/tag|tags|tree|commits)\//.exec(url)?.[0];
  if (showingTag) return showingTag + encodeRef(tag);
  const namesVersionOnce = oldVersion !== undefined && url.split(oldVersion).length === 2;
  return namesVersionOnce ? url.replace(oldVersion, version) : undefined;
}

function forgeNamedBy(hostname: string): Site["forge"] {
  if (hostname.includes("github")) return "github";
  if (hostname.includes("gitlab")) return "gitlab";
  return /gitea|forgejo|codeberg/.test(hostname) ? "gitea" : "unknown";
}

function pagesOf({ url, forge }: Site): string {
  return forge === "gitlab" ? `${url}/-` : url;
}

function encodeRef(name: string): string {
  return encodeParentheses(encodeURIComponent(name).replaceAll("%2F", "/").replaceAll("%40", "@"));
}
