import type { Severity } from "../plan/types.ts";

/** One result of a check. */
export interface Finding {
  /** How serious it is. */
  level: Severity;
  /** The check's stable name, such as `path_overlap`. */
  check: string;
  /** The component that it is about. */
  component: string | null;
  /** What is wrong. */
  message: string;
}

export function finding(
  level: Severity,
  check: string,
  component: string | null,
  message: string,
): Finding {
  return { level, check, component, message };
}
