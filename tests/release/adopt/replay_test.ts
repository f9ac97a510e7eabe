import { assertEquals } from "@std/assert";
import { replay } from "../../../bench/replay/run.ts";
import { Repo } from "../../support/repo.ts";
import { npm } from "./support.ts";

Deno.test("the replay tells an exact plan from a larger one and from a miss", async () => {
  using repo = new Repo({ "a/package.json": npm("a"), "b/package.json": npm("b") });
  repo.tag("a@1.0.0", "b@1.0.0");
  const release = (version: string) => {
    repo.commit("chore(release): publish", { "a/package.json": npm("a", version) });
    repo.tag(`a@${version}`);
  };
  repo.commit("fix: mend", "a/a.js");
  release("1.0.1");
  repo.commit("fix: mend both", "a/a.js", "b/b.js");
  release("1.0.2");
  repo.commit("fix: mend", "a/a.js");
  release("2.0.0");
  const before = repo.snapshot();
  const outcomes = await Array.fromAsync(replay(repo.path, 3));
  assertEquals(outcomes.map(({ missed, extra }) => [missed, extra]), [
    [["a@2.0.0", "a/package.json 2.0.0"], ["a 1.0.2 -> 1.0.3", "b 1.0.0 -> 1.0.1"]],
    [[], ["b 1.0.0 -> 1.0.1"]],
    [[], []],
  ]);
  assertEquals(repo.snapshot(), before);
});

Deno.test("a commit that writes a Maven or Gradle version is not part of the past", async () => {
  const at = (version) => ({
    "build.gradle": "plugins { id 'maven-publish' }\n",
    "gradle.properties": `version=${version}\n`,
  });
  using repo = new Repo(at("1.0.0"));
  repo.tag("v1.0.0");
  repo.commit("fix: mend", "src/A.java");
  repo.commit("Ship", at("3.0.0"));
  repo.tag("v3.0.0");
  const [outcome] = await Array.fromAsync(replay(repo.path, 1));
  assertEquals(outcome.missed, ["v3.0.0"]);
});
