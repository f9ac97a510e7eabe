// What has been read for each component, so that git is not asked for it again.

import type { Component } from "../config/types.ts";
import { isSubset } from "../git/graph.ts";
import { isWithinAny, type Need } from "./screening.ts";

export interface ComponentNeed extends Need {
  component: Component;
}

export class Coverage {
  readonly #met = new Map<Component, Need[]>();

  /** Whether an earlier reading took in all of these commits, for all of these paths. */
  has({ component, set, paths }: ComponentNeed): boolean {
    return (this.#met.get(component) ?? []).some((met) =>
      paths.every((path) => met.paths.includes("") || isWithinAny(path, met.paths)) &&
      isSubset(set, met.set)
    );
  }

  add(needs: ComponentNeed[]): void {
    for (const need of needs) {
      this.#met.set(need.component, [...this.#met.get(need.component) ?? [], need]);
    }
  }
}
