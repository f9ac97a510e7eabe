// What a repository's tags show of how it numbers releases, pre-releases and builds.

import { mostCommon } from "../../base/most_common.ts";
import {
  buildNumberOf,
  compareBases,
  isPrerelease,
  labelOf,
  type Version,
} from "../../version/version.ts";
import type { Candidate, ProjectSettings, Proposal } from "../candidate.ts";
import { lacksVersion } from "../version_files.ts";
import type { Past } from "./past.ts";
import { seriesFor, seriesOfAll } from "./series.ts";
import { writesTwoNumbers } from "./short_versions.ts";

/** Habits change, so only the last steps count. */
const MOST_STEPS = 25;
const RELEASES_AT_ZERO_ZERO = 8;
const LAST_NEWCOMERS = 3;
/** A series that begins at another version goes on from older tags. */
const FIRST_VERSIONS = ["0.0.1", "0.1.0", "1.0.0"];

/** From one tag of a component to its next. */
interface Step {
  from: Version;
  to: Version;
  time: number;
  format: string;
}

/** Adds the settings that the tags call for, where no importer has set them. */
export function addNumbering({ project, components }: Proposal, past: Past): void {
  const steps = stepsOf(components, past);
  if (!project.change_sources) {
    project.prerelease_policy ??= continuesPrereleases(steps) ? "continue" : undefined;
  }
  project.prerelease_start ??= startsAtZero(steps) ? 0 : undefined;
  project.prerelease_spelling ??= spellingOfPrereleases(steps, components);

  for (const component of components) {
    const own = steps.filter(({ format }) => format === component.settings.tag_format);
    if (staysAtZeroZero(own)) component.settings.max_bump ??= "patch";
    if (writesTwoNumbers(component, past)) component.settings.short_versions = true;
  }
  const isKnown = components.some(({ settings }) => "build_number" in settings);
  if (!isKnown) addBuildNumbers(components, steps);
}

/** A package with no version anywhere starts where the last newcomers to its ecosystem did. */
export function addFirstVersions({ components, fixed, project }: Proposal, past: Past): void {
  const grouped = new Set(fixed.flat());
  const independent = components.filter((component) => !grouped.has(component));
  for (const members of Map.groupBy(independent, ({ ecosystem }) => ecosystem).values()) {
    const starts = seriesOfAll(members, past).map(({ tags }) => tags.at(-1)!)
      .sort((a, b) => b.time - a.time).slice(0, LAST_NEWCOMERS)
      .map(({ version }) => version.text).filter((text) => FIRST_VERSIONS.includes(text));
    const newcomers = members.filter((member) => lacksVersion(member) && !seriesFor(member, past));
    const usual = mostCommon(starts);
    const isHabit = starts.filter((text) => text === usual).length > 1;
    if (!isHabit || newcomers.length === 0) continue;
    for (const { settings } of newcomers) settings.first_version ??= usual;
    // No version is planned below the one that a component starts from.
    project.initial_version ??= "0.0.0";
  }
}

/** The last step that counted a build shows the habit of all packages in its ecosystem. */
function addBuildNumbers(components: Candidate[], steps: Step[]): void {
  const last = steps.find(buildPolicyOf);
  if (!last) return;
  const policy = buildPolicyOf(last);
  const { ecosystem } = components.find(({ settings }) => settings.tag_format === last.format)!;
  for (const { version = "", settings } of components.filter((c) => c.ecosystem === ecosystem)) {
    const isAffected = policy === "zero-fixes" ? version.startsWith("0.") : version.includes("+");
    if (isAffected) settings.build_number = policy;
  }
}

/** A package that has had many releases within 0.0.x does not leave that for a feature. */
function staysAtZeroZero(steps: Step[]): boolean {
  return steps.length >= RELEASES_AT_ZERO_ZERO &&
    steps.every(({ to }) => to.release[0] === 0 && to.release[1] === 0);
}

/** Newest first. */
function stepsOf(components: Candidate[], past: Past): Step[] {
  return seriesOfAll(components, past)
    .flatMap(({ format, tags }) =>
      tags.slice(1, MOST_STEPS).map(({ version }, index) => {
        const { version: to, time } = tags[index]!;
        return { from: version, to, time, format };
      })
    ).sort((a, b) => b.time - a.time);
}

/** Whether a pre-release is followed by another at least as often as by a stable version. */
function continuesPrereleases(steps: Step[]): boolean {
  const afterOne = steps.filter(({ from, to }) =>
    isPrerelease(from) && compareBases(from, to) === 0
  );
  const continued = afterOne.filter(({ to }) => isPrerelease(to));
  return continued.length > 0 && continued.length >= afterOne.length / 2;
}

function startsAtZero(steps: Step[]): boolean {
  const first = steps.find(({ from, to }) => isPrerelease(to) && compareBases(from, to) < 0)?.to;
  return first !== undefined && first.pre.length > 1 && labelOf(first).counter === 0;
}

/** That of the last one, unless it is the default. PEP 440 has a spelling of its own. */
function spellingOfPrereleases(
  steps: Step[],
  components: Candidate[],
): ProjectSettings["prerelease_spelling"] {
  const formats = components.filter(({ version_scheme }) => version_scheme !== "pep440")
    .map(({ settings }) => settings.tag_format);
  const last = steps.find(({ to, format }) => isPrerelease(to) && formats.includes(format));
  const suffix = /-(.*)/.exec(last?.to.text ?? "")?.[1] ?? "";
  if (/^[a-z]+0\d$/i.test(suffix)) return "rc01";
  if (/^[a-z]+\d{1,2}$/i.test(suffix)) return "rc1";
  return /^[a-z]+-\d{1,2}$/i.test(suffix) ? "rc-1" : undefined;
}

function buildPolicyOf({ from, to }: Step): Candidate["settings"]["build_number"] {
  const countsUp = buildNumberOf(to) === (buildNumberOf(from) ?? 0) + 1;
  if (!countsUp || isPrerelease(to)) return undefined;
  if (compareBases(from, to) !== 0) return "every-release";
  return to.release[0] === 0 ? "zero-fixes" : undefined;
}
