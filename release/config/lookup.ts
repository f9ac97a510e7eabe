// Questions that every stage asks of a loaded config.

import { didYouMean } from "../../text/did_you_mean.ts";
import { ReleaseError } from "../base/errors.ts";
import { fillTemplate } from "../base/template.ts";
import type { Artifact, BumpRules, Component, Config, ProjectConfig } from "./types.ts";

/** The component of that name. Throws for an unknown one. */
export function componentNamed(config: Config, name: string): Component {
  const component = config.components.find((candidate) => candidate.name === name);
  if (component) return component;
  const names = config.components.map((candidate) => candidate.name);
  const shown = names.slice(0, 20).join(", ") + (names.length > 20 ? ", …" : "");
  throw new ReleaseError(
    "unknown_component",
    `unknown component: ${name}${didYouMean(name, names)}`,
    {
      remedy: `${config.sources[0]} declares ${shown}`,
    },
  );
}

/** What follows a pre-release of the component when no flag says. */
export function prereleasePolicyOf(
  project: ProjectConfig,
  component: Component,
): NonNullable<Component["prerelease_policy"]> {
  return component.prerelease_policy ?? project.prerelease_policy ?? "finalize";
}

/** The key in `bump_rules` for every type that has no rule of its own. */
export const ANY_TYPE = "*";

/** The bump that a commit of this type asks for, unless it is breaking. */
export function ruleFor(
  project: ProjectConfig,
  component: Component,
  type: string,
): BumpRules[string] | undefined {
  if (project.breaking_only_types?.includes(type)) return undefined;
  return namedRuleFor(project, component, type) ?? namedRuleFor(project, component, ANY_TYPE);
}

/** The rule that `bump_rules` has under this very name. */
export function namedRuleFor(
  project: ProjectConfig,
  component: Component,
  type: string,
): BumpRules[string] | undefined {
  if (Object.hasOwn(component.bump_rules, type)) return component.bump_rules[type];
  return Object.hasOwn(project.bump_rules, type) ? project.bump_rules[type] : undefined;
}

export function tagName(project: ProjectConfig, component: Component, version: string): string {
  const format = component.tag_format ?? project.tag_format;
  return fillTemplate(format, { component: component.name, version });
}

/** The text of a component's tags before and after the version. */
export function tagAffixes(project: ProjectConfig, component: Component): [string, string] {
  return tagName(project, component, "\0").split("\0") as [string, string];
}

export function artifactsAt(component: Component, version: string): Artifact[] {
  return component.artifacts.map(({ type, ref }) => ({
    type,
    ref: fillTemplate(ref, { component: component.name, version }),
  }));
}

/** The file that an untagged component's version is read from. */
export function versionSourceOf(component: Component): string | undefined {
  return (component.bump_files[0] ?? component.writers[0])?.file;
}

/** The message of a tag that wharf makes. */
export function tagMessage(component: string, version: string): string {
  return `${component} ${version}`;
}
