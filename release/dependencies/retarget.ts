import { baseText, formatVersion, parseVersion, type Version } from "../version/version.ts";
import { type Clause, type Dialect, heldNumbers, parseRange, rangeAllows } from "./range.ts";

/** The operators whose version is a floor, which a release can raise. */
const FLOORS = new Set(["=", ">=", "^", "~", "~="]);

/**
 * The range for a new version. A lone floor moves to it. Any other range holds a choice of its
 * author's, so it stays if it allows the version; if it does not, the result is undefined.
 */
export function retargetRange(
  text: string,
  version: Version,
  dialect: Dialect,
): string | undefined {
  const spelled = spell(version, dialect);
  if (spelled === undefined) return undefined;
  const alternatives = parseRange(text, dialect) ?? [];
  const [clause, ...others] = alternatives.flat();
  const movable = clause && alternatives.length === 1 && others.length === 0 &&
    clause.precision > 0 && FLOORS.has(clause.operator);
  const moved = movable
    ? spellings(clause, { version, spelled, wildcard: text[clause.end] === "." })
      .map((floor) => text.slice(0, clause.start) + floor + text.slice(clause.end))
    : [];
  // Judged as the ecosystem will read it, which for PEP 440 is not always as it was typed.
  const released = parseVersion(spelled)!;
  return [...moved, text].find((range) => rangeAllows(range, released, dialect));
}

/** Ways to write the new floor, best first. */
function spellings(
  clause: Clause,
  { version, spelled, wildcard }: { version: Version; spelled: string; wildcard: boolean },
): string[] {
  const release = Array.from({ length: clause.precision }, (_, at) => version.release[at] ?? 0);
  const short = baseText({ epoch: version.epoch, release });
  if (wildcard) return [short];
  // "-0" is no release: it is how a range lets pre-releases in.
  if (clause.bound.text.endsWith("-0")) return [`${baseText(version)}-0`, spelled];
  if (clause.operator === "~=") return [short, short + spelled.slice(baseText(version).length)];
  return precisionMatters(clause) ? [short, spelled] : [spelled];
}

/** Whether more numbers would lower the ceiling too: `~1` reaches 1.9, and `~1.3.0` does not. */
function precisionMatters(clause: Clause): boolean {
  if (clause.operator === ">=") return false;
  if (clause.operator === "=") return clause.partial;
  return clause.precision < 3 && heldNumbers(clause) < heldNumbers({ ...clause, precision: 3 });
}

function spell(version: Version, { scheme }: Dialect): string | undefined {
  const text = formatVersion(version, scheme);
  if (text === undefined || scheme === "semver") return text;
  const { post, dev } = version;
  return text + (post === undefined ? "" : `.post${post}`) +
    (dev === undefined ? "" : `.dev${dev}`);
}
