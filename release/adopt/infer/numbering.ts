// What a repository's tags show of how it numbers pre-releases and builds.

import { bareVersion } from "../../files/spelling.ts";
import {
  buildNumberOf,
  compareBases,
  isPrerelease,
  labelOf,
  parseVersion,
  type Version,
} from "../../version/version.ts";
import type { Candidate, Proposal } from "../candidate.ts";
import type { Past } from "./past.ts";
import { seriesOf } from "./series.ts";

/** Habits change, so only the last steps count. */
const MOST_STEPS = 25;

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

  const [last, policy] = steps.flatMap((step) => {
    const shown = buildPolicyOf(step);
    return shown ? [[step, shown] as const] : [];
  })[0] ?? [];
  if (!last) return;
  const { ecosystem } = components.find(({ settings }) => settings.tag_format === last.format)!;
  for (const component of components) {
    const isAffected = policy === "zero-fixes"
      ? parseVersion(component.version ?? "")?.release[0] === 0
      : component.version !== bareVersion(component.version ?? "");
    if (component.ecosystem === ecosystem && isAffected) component.settings.build_number = policy;
  }
}

/** Newest first. */
function stepsOf(components: Candidate[], { tags }: Past): Step[] {
  const formats = new Set(components.map(({ settings }) => settings.tag_format));
  return seriesOf(tags).filter(({ format }) => formats.has(format))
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

function buildPolicyOf({ from, to }: Step): Candidate["settings"]["build_number"] {
  const countsUp = buildNumberOf(to) === (buildNumberOf(from) ?? 0) + 1;
  if (!countsUp || isPrerelease(to)) return undefined;
  if (compareBases(from, to) !== 0) return "every-release";
  return to.release[0] === 0 ? "zero-fixes" : undefined;
}
