// Whether a component that has no changelog is to get one.

import type { Tree } from "../../ecosystems/common/tree.ts";
import type { Candidate } from "../candidate.ts";
import type { Past } from "./past.ts";
import { seriesFor } from "./series.ts";

/** One release with no notes may be a start. More are a habit. */
const RELEASES_WITHOUT_NOTES = 2;

/**
 * A component that was released with no changelog goes on without. A new one does as those before
 * it did. In a repository with no releases, each gets one.
 */
export function followChangelogHabit(components: Candidate[], tree: Tree, past: Past): void {
  const files = new Set(tree.files);
  const hasNotes = ({ changelog }: Candidate) => changelog !== null && files.has(changelog);
  const goesWithout = (component: Candidate) =>
    !hasNotes(component) &&
    (seriesFor(component, past)?.tags.length ?? 0) >= RELEASES_WITHOUT_NOTES;
  const mostGoWithout = components.filter(goesWithout).length > components.filter(hasNotes).length;
  for (const component of components) {
    if (goesWithout(component) || (mostGoWithout && !hasNotes(component))) {
      component.changelog = null;
    }
  }
}
