import { assertEquals } from "@std/assert";
import { loadConfig } from "../../../release/mod.ts";
import { planWithInput } from "../../../release/operations/plan_release.ts";
import { Repo } from "../../support/repo.ts";

// `wharf publish` plans again at the commit that merged a release.
Deno.test("a plan at an earlier commit does not see a dependency that was updated after it", async () => {
  const workspace = (serde: string) =>
    `[workspace]\nmembers = ["a"]\n[workspace.dependencies]\nserde = "${serde}"\n`;
  using repo = new Repo({
    "wharf.toml":
      '[project]\nrelease_dependency_updates = true\n[components.a]\npaths = ["a/**"]\n' +
      'bump_files = [{ file = "a/Cargo.toml", key = "package.version" }]\n',
    "Cargo.toml": workspace("1.0.1"),
    "a/Cargo.toml":
      '[package]\nname = "a"\nversion = "1.0.0"\n[dependencies]\nserde.workspace = true\n',
  });
  repo.tag("a-v1.0.0");
  const before = repo.head();
  const after = repo.commit("chore: update serde", { "Cargo.toml": workspace("1.0.2") });
  const reasonsAt = async (at: string) => {
    const { plan } = await planWithInput(loadConfig(repo.path), { at });
    return plan.bumps.flatMap(({ reasons }) => reasons);
  };
  assertEquals(await reasonsAt(before), []);
  assertEquals(await reasonsAt(after), [
    { kind: "dependency_update", file: "Cargo.toml", packages: ["serde"] },
  ]);
});
