// Finds the rules that best explain a repository's past releases.

import { kindGivenBy } from "../../changes/commits.ts";
import { DEFAULT_RULES } from "../../config/project.ts";
import type { BumpRules, ProjectConfig } from "../../config/types.ts";
import { scopeTest } from "../../history/scopes.ts";
import { grant } from "../../plan/limits.ts";
import { BUMP_KINDS, type BumpKind } from "../../version/bump_kind.ts";
import type { Case } from "./cases.ts";

/** The rules that can be learnt. Each one that is unset is wharf's default. */
export interface Habits {
  bump_rules?: BumpRules;
  breaking_only_types?: string[];
  unknown_commit_policy?: "patch";
  zero_major_policy?: "minor";
  zero_feature_policy?: "patch";
  release_dependents?: "out-of-range";
  bump_policy?: "scoped";
  /** Whether a commit counts only for the components that its scope names. */
  needsScope?: boolean;
}

interface Trial {
  change: Habits;
  /** How many more cases it must explain than the rules before it. */
  margin: number;
}

/** Types whose names say how large a change is. */
const TELLING_TYPES = new Map<string, BumpKind>([
  ["breaking", "major"],
  ["major", "major"],
  ["feature", "minor"],
  ["minor", "minor"],
  ["bugfix", "patch"],
  ["patch", "patch"],
]);

/** Of the releases that are explained so far, a new rule must keep this share. */
const KEPT_SHARE = 0.9;

/** Some projects give nearly every release one size, whatever is in it. */
const SIZES_FOR_ALL: Habits[] = [
  { bump_rules: { feat: "patch" } },
  { bump_rules: { fix: "minor" } },
];

/** Starts from the defaults, and takes one rule at a time for as long as that explains more. */
export function learnHabits(all: Case[], project: ProjectConfig): Habits {
  const released = all.filter((past) => past.released);
  const releases = Map.groupBy(released, ({ position }) => position);
  const batches = [...releases.values()].filter(({ length }) => length > 1);
  // Where packages go out one by one, a package that waits says nothing about the rules.
  const goOutTogether = batches.length > 0 && batches.length >= releases.size / 3;
  const cases = all.filter((past) => goOutTogether || past.released || past.hasNewUpstream);
  const margin = Math.max(2, released.length * (goOutTogether ? 0.02 : 0.15));

  // Few projects mean a breaking change to end 0.x, so that needs evidence and the reverse does not.
  let habits: Habits = { zero_major_policy: "minor", bump_rules: tellingRules(all) };
  const trials = trialsFor(cases, margin);
  while (true) {
    const before = score(cases, habits, project);
    const releasesBefore = score(released, habits, project);
    const [best] = trials.flatMap(({ change, margin }) => {
      const rules = withChange(habits, change);
      // A rule that releases little explains all that waited, and must not win by that.
      const losesReleases = score(released, rules, project) < releasesBefore * KEPT_SHARE;
      return losesReleases
        ? []
        : { rules, surplus: score(cases, rules, project) - before - margin };
    }).filter(({ surplus }) => surplus >= 0).sort((a, b) => b.surplus - a.surplus);
    if (!best) return habits;
    habits = best.rules;
  }
}

function typesIn(cases: Case[]): Set<string> {
  return new Set(cases.flatMap(({ pending }) => pending.flatMap(({ type }) => type ?? [])));
}

function tellingRules(cases: Case[]): BumpRules {
  const types = typesIn(cases);
  return Object.fromEntries([...TELLING_TYPES].filter(([type]) => types.has(type)));
}

function trialsFor(cases: Case[], margin: number): Trial[] {
  const otherTypes = [...typesIn(cases)].filter((type) => !Object.hasOwn(DEFAULT_RULES, type));
  const changes: Habits[] = [
    { bump_rules: { "*": "patch" }, unknown_commit_policy: "patch" },
    { bump_rules: { "*": "patch" } },
    { unknown_commit_policy: "patch" },
    ...otherTypes.map((type): Habits => ({ bump_rules: { [type]: "patch" } })),
    ...otherTypes.map((type) => ({ breaking_only_types: [type] })),
    { bump_policy: "scoped" },
    { needsScope: true },
    { needsScope: true, bump_rules: { "*": "patch" } },
  ];
  return [
    { change: { zero_feature_policy: "patch" }, margin: 1 },
    { change: { release_dependents: "out-of-range" }, margin: 2 },
    { change: { zero_major_policy: undefined }, margin: 2 },
    ...changes.map((change) => ({ change, margin })),
    ...SIZES_FOR_ALL.map((change) => ({ change, margin: margin + 2 })),
  ];
}

function withChange(habits: Habits, change: Habits): Habits {
  return {
    ...habits,
    ...change,
    bump_rules: { ...habits.bump_rules, ...change.bump_rules },
    breaking_only_types: [...habits.breaking_only_types ?? [], ...change.breaking_only_types ?? []],
  };
}

/** The keys that habits add to the table of the component with this name. */
export function componentSettings({ bump_policy, needsScope }: Habits, name: string) {
  return { ...bump_policy && { bump_policy }, ...needsScope && { scopes: [name, `${name}/*`] } };
}

/** How many of the cases the planner's rules get right under these habits. */
function score(cases: Case[], habits: Habits, defaults: ProjectConfig): number {
  const bump_rules = { ...defaults.bump_rules, ...habits.bump_rules };
  const project = { ...defaults, ...habits, bump_rules };
  const isExplained = ({ members, base, pending, hasNewUpstream, released }: Case) => {
    const kinds = members.flatMap((member) => {
      const component = { ...member, ...componentSettings(habits, member.name) };
      return pending.filter(scopeTest(component))
        .flatMap((commit) => kindGivenBy(project, component, commit) ?? [])
        .map((kind) => grant(kind, { project, component, base }).kind);
    });
    if (hasNewUpstream && habits.release_dependents === undefined) kinds.push("patch");
    return BUMP_KINDS.find((kind) => kinds.includes(kind)) === released;
  };
  return cases.filter(isExplained).length;
}
