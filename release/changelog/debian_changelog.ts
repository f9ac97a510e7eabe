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

  // Without the epoch of the stanzas below it, the new version would sort before theirs.
  const epoch = writer.epoch ?? /^\S+ \((\d+):/.exec(existing.trimStart())?.[1];
  let header = `${writer.package ?? bump.component} (${epoch === undefined ? "" : `${epoch}:`}` +
    `${
      debianVersion(bump.next_version)
    }-${writer.debian_revision}) ${writer.distribution}; urgency=${writer.urgency}`;

  const kept = splitStanzas(existing).filter((stanza) => {
    const relation = relationTo(release, upstreamVersionOf(STANZA_HEADER.exec(stanza)?.[2] ?? ""));
    if (relation === "released" || relation === "promoted") return relation === "released";
    const handWritten = linesOf(stanza).map((line) => line.trimEnd())
      .filter((line) => line.startsWith("  ") && line !== NO_CHANGES && !bullets.includes(line));
    if (relation === "same") {
      header = linesOf(stanza)[0]!.trimEnd();
      bullets.push(...handWritten);
    }
    return relation === "abandoned" && handWritten.length > 0;
  }).join("");

  const stanza = [
    header,
    "",
    ...(bullets.length > 0 ? bullets : [NO_CHANGES]),
    "",
    ` -- ${maintainer}  ${now.toUTCString().replace("GMT", "+0000")}`,
    "",
  ];
  return (kept.trim() ? [...stanza, kept] : stanza).join(lineEndingOf(existing));
}

/** "~" makes a pre-release sort before its final version. */
function debianVersion(text: string): string {
  const version = parseVersion(text)!;
  const pre = isPrerelease(version)
    ? `~${version.pre.join(".").replace(/(?<=[a-z])\.(?=\d+$)/i, "")}`
    : "";
  return baseText(version) + pre;
}

function splitStanzas(text: string): string[] {
  const stanzas = [""];
  for (const line of linesOf(text.trimStart())) {
    if (STANZA_HEADER.test(line)) stanzas.push("");
    stanzas[stanzas.length - 1] += line;
  }
  return stanzas;
}
