import { capitalize, escapeControls, lineEndingOf } from "../base/text.ts";
import type { DebianWriter } from "../config/types.ts";
import { STANZA_HEADER, upstreamVersionOf } from "../files/debian.ts";
import { type Commit, formatHeader } from "../history/commit.ts";
import { baseText, isPrerelease, parseVersion } from "../version/version.ts";
import { relationTo, type Succession } from "./component_changelog.ts";
import { linesOf } from "./document.ts";

const NO_CHANGES = "  * No notable changes.";

/** The Debian changelog with a stanza added. One that was never tagged is replaced. */
export function addStanza(
  existing: string,
  release: Succession & { writer: DebianWriter; shown: Commit[]; maintainer: string; now: Date },
): string {
  const { bump, writer, shown, maintainer, now } = release;
  const bullets = shown.map((commit) =>
    `  * ${escapeControls(formatHeader({ ...commit, subject: capitalize(commit.subject) }))}`
  );

  const kept = splitStanzas(existing).filter((stanza) => {
    const relation = relationTo(release, upstreamVersionOf(STANZA_HEADER.exec(stanza)?.[2] ?? ""));
    if (relation === "released" || relation === "promoted") return relation === "released";
    const handWritten = linesOf(stanza).map((line) => line.trimEnd())
      .filter((line) => line.startsWith("  ") && line !== NO_CHANGES && !bullets.includes(line));
    if (relation === "same") bullets.push(...handWritten);
    return relation === "abandoned" && handWritten.length > 0;
  }).join("");

  const stanza = [
    `${writer.package ?? bump.component} (${debianVersion(bump.next_version, writer)}) ` +
    `${writer.distribution}; urgency=${writer.urgency}`,
    "",
    ...(bullets.length > 0 ? bullets : [NO_CHANGES]),
    "",
    ` -- ${maintainer}  ${now.toUTCString().replace("GMT", "+0000")}`,
    "",
  ];
  return (kept.trim() ? [...stanza, kept] : stanza).join(lineEndingOf(existing));
}

/** "~" makes a pre-release sort before its final version. */
function debianVersion(text: string, { epoch, debian_revision: revision }: DebianWriter): string {
  const version = parseVersion(text)!;
  const pre = isPrerelease(version)
    ? `~${version.pre.join(".").replace(/(?<=[a-z])\.(?=\d+$)/i, "")}`
    : "";
  return `${epoch === null ? "" : `${epoch}:`}${baseText(version)}${pre}-${revision}`;
}

function splitStanzas(text: string): string[] {
  const stanzas = [""];
  for (const line of linesOf(text.trimStart())) {
    if (STANZA_HEADER.test(line)) stanzas.push("");
    stanzas[stanzas.length - 1] += line;
  }
  return stanzas;
}
