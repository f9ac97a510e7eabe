// Makes the plan for a command that only shows it.

import { findConfig } from "../config/find.ts";
import { startOpeningForPlan } from "../git/opening.ts";
import type { PlanOptions } from "../operations/plan_release.ts";
import type { Plan } from "../plan/types.ts";
import { withProgress } from "./progress.ts";

/** Loading the planner and checking the config take as long as git's first answers, so git starts first. */
export function planHere(options: PlanOptions): Promise<Plan> {
  return withProgress(async (onProgress) => {
    const found = findConfig(".");
    const opening = startOpeningForPlan(found.root, options.since);
    const [{ readConfig }, { planWithInput }] = await Promise.all([
      import("../config/load.ts"),
      import("../operations/plan_release.ts"),
    ]);
    const { plan } = await planWithInput(readConfig(found), { ...options, onProgress, opening });
    return plan;
  });
}
