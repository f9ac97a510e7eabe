import { describeReason } from "../../changelog/reasons.ts";
import { print, printJson } from "../output.ts";
import { NOTHING_PENDING, printRemarks, requestOf, stepHeading, stepsJson } from "../plan_view.ts";
import { planHere } from "../planning.ts";
import { appendSummary, planSummary } from "../summary.ts";
import type { Invocation } from "../table.ts";

export async function run(flags: Invocation): Promise<void> {
  const plan = await planHere({ ...requestOf(flags), since: flags.value("since") });
  const summary = flags.value("summary");
  if (summary) appendSummary(summary, planSummary(plan));

  if (flags.value("output") === "json") {
    printJson({
      schema_version: 1,
      bumps: stepsJson(plan.bumps, ({ reasons, artifacts }) => ({ reasons, artifacts })),
    });
  } else if (plan.bumps.length === 0) {
    print(NOTHING_PENDING);
  } else {
    for (const [index, bump] of plan.bumps.entries()) {
      const reasons = bump.reasons.map((reason) => `\n  • ${describeReason(reason)}`).join("");
      print(index > 0 ? "\n" : "", ...stepHeading(bump), reasons);
    }
  }
  printRemarks(plan);
}
