// Versions with two numbers, such as 13.10. Outside Maven and Gradle, such a tag is one that moves.

import { compareBases, parseVersion } from "../../version/version.ts";
import type { Candidate } from "../candidate.ts";
import type { Past } from "./past.ts";

/** There a version is a name, so 13.10 and 13.10.0 are two artifacts. */
const LITERAL_ECOSYSTEMS = ["maven", "gradle"];
const TWO_NUMBERS = /^\d+\.\d+(?:-SNAPSHOT)?$/;
const SNAPSHOT_OF_THREE = /^\d+\.\d+\.0-SNAPSHOT$/;
const ROUND_VERSION_AT_END = /(?<![\d.])\d+\.\d+(?:\.0)?$/;

/** The last release that ends in .0 shows it, unless the version file names the next in full. */
export function writesTwoNumbers(
  { ecosystem, settings, version = "" }: Candidate,
  past: Past,
): boolean {
  if (!LITERAL_ECOSYSTEMS.includes(ecosystem?.name ?? "")) return false;
  if (SNAPSHOT_OF_THREE.test(version)) return false;
  // A series has no tag with two numbers, so the tags are read here.
  const round = past.tags.flatMap(({ name }) => {
    const [text] = ROUND_VERSION_AT_END.exec(name) ?? [];
    const isOwn = text && settings.tag_format?.replace("{version}", text) === name;
    return isOwn ? parseVersion(text) ?? [] : [];
  });
  const [last] = round;
  if (!last) return TWO_NUMBERS.test(version);
  // Beside v1.2.0, a v1.2 is a floating tag.
  return round.every((tagged) => compareBases(tagged, last) !== 0 || TWO_NUMBERS.test(tagged.text));
}

/** The format of a package's tags, where none of them has three numbers. */
export function formatOfShortTags(
  { ecosystem, name }: Candidate,
  { tags }: Past,
  isAlone: boolean,
): string | undefined {
  if (!LITERAL_ECOSYSTEMS.includes(ecosystem?.name ?? "")) return undefined;
  const prefixes = [`${name}-`, `${name}-v`, ...isAlone ? ["", "v"] : []];
  for (const tag of tags) {
    const prefix = prefixes.find((prefix) =>
      tag.name.startsWith(prefix) && TWO_NUMBERS.test(tag.name.slice(prefix.length))
    );
    if (prefix !== undefined) return `${prefix}{version}`;
  }
}
