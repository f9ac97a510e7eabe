import type { Bump, NoteSection } from "../plan/types.ts";
import {
  compareBases,
  compareVersions,
  isPrerelease,
  parseVersion,
  type Version,
} from "../version/version.ts";
import { headingWord, insertRelease, linesOf, splitAtHeadings } from "./document.ts";
import { compareUrl } from "./links.ts";
import { NO_CHANGES, renderSections } from "./sections.ts";

const NEW_FILE = "# Changelog\n\nAll notable changes to this component are documented here.\n\n";
const LINK_DEFINITION = /^\[[^\]]+\]: \S/;
const COMMIT_LINE = /^- .*\(\[?`[0-9a-f]{7}`(?:\]\(\S+\))?\)\s*$/;

/** What decides the fate of the entries that a changelog already has. */
export interface Succession {
  bump: Bump;
  /** Whether the pre-releases of the new version are to go. */
  promote: boolean;
  /** The versions that have a tag, on any branch. */
  tagged: Version[];
}

/** "same" and "abandoned" were written by a bump that was never tagged. */
export function relationTo(
  { bump, promote, tagged }: Succession,
  written: string,
): "same" | "abandoned" | "promoted" | "released" {
  const version = parseVersion(written);
  const [current, next] = [parseVersion(bump.current_version)!, parseVersion(bump.next_version)!];
  if (!version) return "released";
  if (compareVersions(version, next) === 0) return "same";
  if (promote && !isPrerelease(next) && compareBases(version, next) === 0) return "promoted";
  const pending = compareVersions(version, current) > 0 && compareBases(version, next) <= 0;
  return pending && !tagged.some((tag) => compareVersions(tag, version) === 0)
    ? "abandoned"
    : "released";
}

/** The changelog with a release added. One that was written before and never tagged is replaced. */
export function addRelease(
  existing: string | undefined,
  release: Succession & {
    sections: NoteSection[];
    date: string;
    repository: string | null;
    /** Whether other components write to this file too. */
    shared: boolean;
  },
): string {
  const { bump, sections, date, repository } = release;
  const original = existing?.trim() ? existing : NEW_FILE;
  const link = repository && bump.previous_tag
    ? `(${compareUrl(repository, bump.previous_tag, bump.tag)})`
    : "";
  let body = renderSections(sections);

  const [preamble, ...blocks] = splitAtHeadings(original, "## ");
  const definitions: string[] = [];
  const kept = blocks.filter((block) => {
    const relation = relationTo(release, headingWord(block));
    if (relation === "released") return true;
    // Its heading does not say whose it is, so it goes only when the new section has all its lines.
    if (release.shared && (relation !== "same" || !isRepeatedIn(body, block))) return true;
    const handWritten = relation === "promoted" ? [] : handWrittenParts(block, body);
    if (relation === "abandoned" && handWritten.length > 0) return true;
    body = withHandWritten(body, handWritten);
    definitions.push(...linesOf(block).filter((line) => LINK_DEFINITION.test(line)));
    return false;
  });
  const footer = definitions.map((line) => `${line.trimEnd()}\n`).join("");
  const text = `## [${bump.next_version}]${link} - ${date}\n\n${body}${footer && `\n${footer}`}`;
  return insertRelease([preamble!, ...kept], text, original);
}

function isRepeatedIn(body: string, block: string): boolean {
  return linesOf(block).slice(1).every((line) => body.includes(line.trim()));
}

interface Part {
  /** "" for the text right below the release's heading. */
  heading: string;
  text: string;
}

/** What a person added to a release's section: all that the new body does not account for. */
function handWrittenParts(block: string, body: string): Part[] {
  const anyVersion = (line: string) => line.trimEnd().replace(/\d+\.\d+\.\d+[\w.-]*/g, "V");
  const generated = new Set([
    NO_CHANGES,
    ...linesOf(body).filter((line) => line.trim()).map(anyVersion),
  ]);
  return splitAtHeadings(block.replaceAll("\r\n", "\n"), "### ").map((part, index) => {
    const [heading, ...lines] = linesOf(part);
    const own = lines.filter((line) =>
      !COMMIT_LINE.test(line) && !LINK_DEFINITION.test(line) && !generated.has(anyVersion(line))
    );
    return {
      heading: index === 0 ? "" : heading!.trimEnd(),
      text: own.join("").replace(/^\n+/, "").trimEnd(),
    };
  }).filter(({ text }) => text !== "");
}

function withHandWritten(body: string, parts: Part[]): string {
  if (parts.length === 0) return body;
  const blocks = splitAtHeadings(body.replace(NO_CHANGES, ""), "### ").map((block) => block.trim());
  for (const { heading, text } of parts) {
    const at = heading === "" ? 0 : blocks.findIndex((block) => block.startsWith(`${heading}\n`));
    if (at < 0) blocks.push(`${heading}\n\n${text}`);
    else blocks[at] += blocks[at] === "" ? text : `${text.startsWith("- ") ? "\n" : "\n\n"}${text}`;
  }
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
