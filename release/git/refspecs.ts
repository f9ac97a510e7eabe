// What push refspecs say of one branch, by the rules of git-push(1).

export const HEADS = "refs/heads/";
export const TAGS = "refs/tags/";

/** The refs that the values of `remote.NAME.push` send a branch to. */
export function destinationsOf(branch: string, refspecs: string[]): string[] {
  if (isExcluded(branch, refspecs)) return [];
  const ownNames = ["HEAD", "@", branch, branch.slice("refs/".length), shortName(branch)];
  const byName: string[] = [];
  const byPattern: string[] = [];
  for (const refspec of refspecs) {
    // A leading "+" asks for a forced push, which a release never is.
    const [source = "", destination = ""] = refspec.replace(/^\+/, "").split(":");
    const starred = source.includes("*") ? wildcardMatch(source, branch) : undefined;
    if (ownNames.includes(source)) byName.push(destination ? fullName(destination) : branch);
    else if (starred !== undefined) {
      byPattern.push((destination || source).split("*").join(starred));
    }
  }
  // ":" stands for each branch under its own name. Git takes the first pattern, and only then that.
  if (refspecs.includes(":") || refspecs.includes("+:")) byPattern.push(branch);
  return [...new Set([...byName, ...byPattern.slice(0, 1)])];
}

export function isExcluded(branch: string, refspecs: string[]): boolean {
  return refspecs.some((refspec) =>
    refspec.startsWith("^") && wildcardMatch(refspec.slice(1), branch) !== undefined
  );
}

/** What the "*" of a pattern stands for in `name`; undefined if it does not match. */
function wildcardMatch(pattern: string, name: string): string | undefined {
  const [before = "", after] = pattern.split("*");
  if (after === undefined) return pattern === name ? "" : undefined;
  const matches = name.startsWith(before) && name.slice(before.length).endsWith(after);
  return matches ? name.slice(before.length, name.length - after.length) : undefined;
}

export function shortName(branch: string): string {
  return branch.replace(HEADS, "");
}

/** A name such as "heads/x" stays as it is: what it means depends on the refs of the remote. */
export function fullName(branch: string): string {
  return /^(refs|heads|tags|remotes)\//.test(branch) ? branch : HEADS + branch;
}
