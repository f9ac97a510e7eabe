// A tag format for each component that has none yet.

import { mostCommon } from "../../base/most_common.ts";
import { literal } from "../../ecosystems/common/tags.ts";
import type { Candidate, Proposal } from "../candidate.ts";
import { namesOf } from "./series.ts";

const NOT_IN_A_TAG = /[\s~^:?*[\\]|\.\.|(^|\/)\./;

/** By the pattern of its neighbours' tags, or else by its tool's or its ecosystem's habit. */
export function fillTagFormats({ components, fixed, linked }: Proposal): void {
  const tagged = components.filter(({ settings }) => settings.tag_format !== undefined);
  const groupOf = (component: Candidate) =>
    [...fixed, ...linked].find((group) => group.includes(component)) ?? [component];
  const owners = new Map<string, Candidate>();
  for (const component of [...tagged, ...components.filter((other) => !tagged.includes(other))]) {
    const isFree = (format: string | undefined) =>
      format !== undefined && groupOf(component).includes(owners.get(format) ?? component);
    const format = [
      component.settings.tag_format,
      sharedFormat(groupOf(component), tagged),
      component.usualTagFormat,
      neighboursFormat(component, tagged),
      component.ecosystem?.tagFormat(component),
    ].find((format) => isFree(format) && !NOT_IN_A_TAG.test(format!));
    component.settings.tag_format = format ?? `${component.name}-v{version}`;
    owners.set(component.settings.tag_format, component);
  }
}

/** The one format of a group whose tagged members all have it, where that names none of them. */
function sharedFormat(group: Candidate[], tagged: Candidate[]): string | undefined {
  const members = group.filter((member) => tagged.includes(member));
  const formats = new Set(members.map(({ settings }) => settings.tag_format!));
  const [format] = formats;
  const isShared = members.length > 1 || /^v?\{version\}$/.test(format ?? "");
  return formats.size === 1 && isShared ? format : undefined;
}

/** What most tagged packages of its ecosystem have, with its name in the place of theirs. */
function neighboursFormat(component: Candidate, tagged: Candidate[]): string | undefined {
  const ownNames = namesOf(component);
  const formats = tagged.filter(({ ecosystem }) => ecosystem === component.ecosystem)
    .flatMap((neighbour) => {
      const format = neighbour.settings.tag_format!;
      const names = namesOf(neighbour).map(literal);
      const index = names.findIndex((name) => format.includes(name));
      if (index < 0 || names.length !== ownNames.length) return [];
      return format.replace(names[index]!, () => literal(ownNames[index]!));
    });
  return mostCommon(formats);
}
