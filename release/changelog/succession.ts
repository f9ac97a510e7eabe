import type { Bump } from "../plan/types.ts";
import {
  compareBases,
  compareVersions,
  isPrerelease,
  namesRelease,
  parseVersion,
  type Version,
} from "../version/version.ts";

/** What decides the fate of the entries that a changelog already has. */
export interface Succession {
  bump: Bump;
  /** Whether the pre-releases of the new version are to go. */
  promote: boolean;
  /** The versions that have a tag, on any branch. */
  tagged: Version[];
}

/** How an entry stands to a new release. "same" and "abandoned" are from a bump with no tag. */
export type Relation = "same" | "abandoned" | "promoted" | "released";

export function relationTo(
  { bump, promote, tagged }: Succession,
  written: string,
): Relation {
  const version = parseVersion(written);
  const [current, next] = [parseVersion(bump.current_version)!, parseVersion(bump.next_version)!];
  if (!version) return "released";
  if (namesRelease(version, next)) return "same";
  if (
    promote && isPrerelease(version) && !isPrerelease(next) && compareBases(version, next) === 0
  ) return "promoted";
  const pending = compareVersions(version, current) > 0 && compareBases(version, next) <= 0;
  return pending && !tagged.some((tag) => compareVersions(tag, version) === 0)
    ? "abandoned"
    : "released";
}
