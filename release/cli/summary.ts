// The Markdown that `--summary` appends, for a CI job's summary page.

import type { Release } from "../apply/types.ts";
import { messageOf, ReleaseError } from "../base/errors.ts";
import { dirName, fromNative } from "../base/paths.ts";
import { code, escapeMarkdown } from "../changelog/markdown.ts";
import { describeReason } from "../changelog/reasons.ts";
import { statOf } from "../files/disk.ts";
import type { Plan } from "../plan/types.ts";
import { type Step, STEP_COLUMNS } from "./plan_view.ts";

export function planSummary({ bumps }: Plan): string {
  const details = bumps.flatMap(({ component, current_version, next_version, kind, reasons }) => [
    `### ${code(component)} - ${current_version} → ${next_version} (${kind})`,
    reasons.map((reason) => `- ${escapeMarkdown(describeReason(reason))}`).join("\n"),
  ]);
  const overview = bumps.length > 0
    ? table(STEP_COLUMNS, bumps.map(cellsOf))
    : "_No bumps pending._";
  return ["## Release plan", overview, ...details].join("\n\n");
}

export function releaseSummary(
  { bumps, commit, tags, pushed, signed }: Release,
  dryRun: boolean,
): string {
  return [
    dryRun ? "## Would release" : "## Released",
    table([...STEP_COLUMNS, "tag"], bumps.map((bump) => [...cellsOf(bump), code(bump.tag ?? "-")])),
    commit && `**Release commit:** ${code(commit.slice(0, 12))}`,
    tags.length > 0 && `**Tags created:** ${tags.map(code).join(", ")}`,
    pushed && "**Pushed:** yes",
    signed.commit && "**Signed commit:** yes",
    signed.tags && "**Signed tags:** yes",
  ].filter(Boolean).join("\n\n");
}

export function appendSummary(file: string, markdown: string): void {
  try {
    Deno.mkdirSync(dirName(fromNative(file)) || ".", { recursive: true });
    const gap = statOf(file)?.size ? "\n" : "";
    Deno.writeTextFileSync(file, `${gap}${markdown}\n`, { append: true });
  } catch (cause) {
    throw new ReleaseError(
      "write_failed",
      `cannot write the summary to ${file}: ${messageOf(cause)}`,
      { cause },
    );
  }
}

function cellsOf({ component, current_version, next_version, kind }: Step): string[] {
  return [code(component), code(current_version), code(next_version), kind];
}

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`).join(
      "\n",
    );
}
