// For `build_number`: the 4 of 0.1.3+4, where a project makes it a part of the version.

import type { Component } from "../config/types.ts";
import { baseText, buildNumberOf, parseVersion, type Version } from "../version/version.ts";
import type { Drafts } from "./drafts.ts";
import type { Target } from "./target.ts";

/** The stable version that a component is released at. */
export function withBuildNumber(target: Target, component: Component, drafts: Drafts): Version {
  if (component.build_number === undefined || target.isExact) return target.version;
  const base = drafts.baseOf(component);
  const last = buildNumberOf(base);
  const numbered = (version: Version) => parseVersion(`${baseText(version)}+${(last ?? 0) + 1}`)!;
  if (component.build_number === "every-release") {
    return last === undefined ? target.version : numbered(target.version);
  }
  const isStableZero = base.release[0] === 0 && base.pre.length === 0;
  const onlyFixes = target.kind === "patch" && target.reason === undefined &&
    !drafts.releasedWith(component).some((member) => asksForMore(member, drafts));
  return isStableZero && onlyFixes ? numbered(base) : target.version;
}

/** A patch may stand for a feature before 1.0, or be asked for by name. */
function asksForMore(component: Component, drafts: Drafts): boolean {
  const { reasons, forced } = drafts.get(component)!;
  return forced !== undefined || reasons.some(({ kind }) => kind === "zero_feature");
}
