import { describeReason } from "../../changelog/reasons.ts";
import type { Bump } from "../../plan/types.ts";
import { printTable } from "../columns.ts";
import { print } from "../output.ts";
import { NOTHING_PENDING, printRemarks, STEP_COLUMNS, stepCells } from "../plan_view.ts";
import { planHere } from "../planning.ts";
import type { Invocation } from "../table.ts";

export async function run(flags: Invocation): Promise<void> {
  const plan = await planHere({ since: flags.value("since") });
  if (plan.bumps.length === 0) {
    print(NOTHING_PENDING);
  } else {
    printTable(
      [...STEP_COLUMNS, "reason"],
      plan.bumps.map((bump) => [...stepCells(bump), mainReason(bump)]),
    );
  }
  printRemarks(plan);
}

function mainReason({ reasons, kind }: Bump): string {
  const main = reasons.find((reason) => "bump_kind" in reason && reason.bump_kind === kind) ??
    reasons[0]!;
  return describeReason(main) + (reasons.length > 1 ? ` (+${reasons.length - 1} more)` : "");
}
