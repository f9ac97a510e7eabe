import { git, joinNul } from "./run.ts";
import type { GitSettings } from "./settings.ts";

/** Those of the text files that a checkout would write with CR LF. They need not exist. */
export async function checkedOutWithCrlf(
  top: string,
  paths: string[],
  settings: GitSettings,
): Promise<Set<string>> {
  if (paths.length === 0) return new Set();
  const attributes = await git(top, ["check-attr", "-z", "--stdin", "text", "eol"], {
    input: joinNul(paths),
  });
  const eol = settings.get("core.eol") ?? "native";
  const isCrlfPreferred = eol === "crlf" || (eol === "native" && Deno.build.os === "windows");
  // Each path has two answers, and each answer is the path, the attribute and its value.
  const fields = attributes.split("\0");
  return new Set(paths.filter((_, index) => {
    const [, , text, , , ownEol] = fields.slice(6 * index, 6 * index + 6);
    if (text === "unset") return false;
    if (ownEol === "crlf" || ownEol === "lf") return ownEol === "crlf";
    if (settings.isOn("core.autocrlf")) {
      return settings.get("core.autocrlf")!.toLowerCase() !== "input";
    }
    return text !== "unspecified" && isCrlfPreferred;
  }));
}
