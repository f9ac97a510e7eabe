import { isTable } from "./key_path.ts";

/** The state file. */
export interface State {
  version: 1;
  git_head: string;
  git_head_short: string;
  timestamp: string;
  components: Record<string, { version: string; tag: string | null; tag_sha: string | null }>;
}

/** Undefined for a text that is not a state file of this format. */
export function parseState(text: string): State | undefined {
  try {
    const state = JSON.parse(text);
    const whole = (state.version ?? 1) === 1 && isTable(state.components) &&
      Object.values(state.components).every((entry) =>
        isTable(entry) && typeof entry.version === "string"
      );
    return whole ? state : undefined;
  } catch {
    return undefined;
  }
}
