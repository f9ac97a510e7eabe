import { describeTarget } from "../files/version_file.ts";
import { formatHeader, shortSha } from "../history/commit.ts";
import type { Bump, Reason, Violation } from "../plan/types.ts";

/** A reason, as one line of plain text. */
export function describeReason(reason: Reason): string {
  switch (reason.kind) {
    case "commit":
      return `${shortSha(reason.sha)} ${formatHeader(reason)}` +
        (reason.original_kind ? ` [demoted: ${reason.original_kind} -> ${reason.bump_kind}]` : "");
    case "non_conventional":
      return `${shortSha(reason.sha)} (non-conventional): ${reason.subject}`;
    case "change_file":
      return `${reason.file} (${reason.original_kind ?? reason.bump_kind})` +
        (reason.subject && `: ${reason.subject}`) +
        (reason.original_kind ? ` [demoted: ${reason.original_kind} -> ${reason.bump_kind}]` : "");
    case "trigger":
      return `triggered by ${reason.upstream} (${reason.upstream_kind})`;
    case "mirror":
      return `mirror cascade from ${reason.upstream} (${describeTarget(reason.file, reason.key)})`;
    case "manual":
      return reason.note;
    case "dependency":
      return `depends on ${reason.package} in ${reason.file}: triggered by ${reason.upstream} (${reason.upstream_kind})`;
    case "dependency_update":
      return `${reason.file} updates its dependencies: ${reason.packages.join(", ")}`;
    case "range":
      return `rewrites ${reason.package} in ${reason.file}: ${reason.from} -> ${reason.to}`;
    case "fixed":
      return `released with its fixed group (${reason.group.join(", ")})`;
    case "linked":
      return `shares its version with its linked group (${reason.group.join(", ")})`;
    case "setting":
      return `${reason.key} = "${reason.version}" in the config`;
    case "written_version":
      return `its files already hold ${reason.version}, and a version never goes down`;
    case "zero_feature":
      return "zero_feature_policy: a feature is a patch in 0.x";
    case "max_bump":
      return `max_bump: no more than a ${reason.limit} bump`;
    case "release_as":
      return `${shortSha(reason.sha)} Release-As: ${reason.version}`;
    case "zero_major":
      return "zero_major_policy: a breaking change is a minor bump in 0.x";
    case "revert":
      return `${shortSha(reason.reverted)} is reverted by ${
        shortSha(reason.by)
      }, and does not count`;
    case "removal":
      return `${
        shortSha(reason.sha)
      } removes ${reason.symbol}, deprecated in ${reason.deprecated_in} ` +
        `and removable from ${reason.removable_from}`;
  }
}

/** What made a bump as large as it is: its strongest changes, or else what else released it. */
export function causesOf({ reasons, kind }: Bump): string[] {
  const strongestChanges = reasons.flatMap((reason) => {
    if (!("bump_kind" in reason) || reason.bump_kind !== kind) return [];
    if (reason.kind === "change_file") return reason.file;
    const title = reason.kind === "commit" ? formatHeader(reason) : reason.subject;
    return `${title} (${shortSha(reason.sha)})`;
  });
  if (strongestChanges.length > 0) return strongestChanges;
  const others = reasons.flatMap((reason) => {
    if (reason.kind === "release_as") return `Release-As (${shortSha(reason.sha)})`;
    if (reason.kind === "fixed" || reason.kind === "linked") return `its ${reason.kind} group`;
    return "upstream" in reason ? `the release of ${reason.upstream}` : [];
  });
  return [...new Set(others)];
}

/** A violation, as plain text, without its severity. */
export function describeViolation({ plugin, component, file, line, message }: Violation): string {
  const atLine = line === null ? "" : `:${line}`;
  const place = file === null ? "" : `${file}${atLine}: `;
  return `[${plugin}] ${component === null ? "" : `${component}: `}${place}${message}`;
}
