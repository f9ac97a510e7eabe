import {
  baseText,
  compareBases,
  isPrerelease,
  isSameLabel,
  labelOf,
  prereleaseSuffix,
  type Version,
  type VersionScheme,
} from "../version/version.ts";

interface Series {
  label: string;
  scheme: VersionScheme;
  /** The number of the first pre-release. */
  start: number;
  /** How the first one is spelled in SemVer, with "rc" for its label. */
  spelling: string;
  /** The versions that are taken. */
  released: Version[];
  /** A version that the files hold and that is still free. */
  floor: Version | undefined;
}

/** The next pre-release of a stable version, or undefined for a label that the scheme cannot write. */
export function nextPrerelease(target: Version, series: Series): string | undefined {
  const { label, scheme, start, spelling, released, floor } = series;
  const isInSeries = (version: Version) =>
    isPrerelease(version) && compareBases(version, target) === 0 &&
    isSameLabel(labelOf(version).label, label, scheme);
  const counterOf = (version: Version) => labelOf(version).counter;

  const last = released.filter(isInSeries).sort((a, b) => counterOf(b) - counterOf(a))[0];
  const counter = last ? counterOf(last) + 1 : start;
  if (floor && isInSeries(floor) && counterOf(floor) >= counter) return floor.text;

  // To SemVer, rc.2 is lower than rc1, so a series keeps the spelling that it began with.
  const lastSuffix = last?.pre.join(".");
  const hasCounter = lastSuffix !== undefined && lastSuffix !== label;
  if (scheme === "semver" && hasCounter) {
    return `${baseText(target)}-${withCounter(lastSuffix, counter)}`;
  }
  // After a label such as "v2", only a dot shows where the number begins.
  if (scheme === "semver" && /^[a-z]+$/i.test(label)) {
    return `${baseText(target)}-${withCounter(spelling.replace("rc", label), counter)}`;
  }
  const suffix = prereleaseSuffix(label, counter, scheme);
  return suffix && baseText(target) + suffix;
}

/** Leading zeros stay, since they are what keeps beta10 above beta09. */
function withCounter(suffix: string, counter: number): string {
  return suffix.replace(
    /\d+$/,
    (digits) => String(counter).padStart(digits.startsWith("0") ? digits.length : 0, "0"),
  );
}
