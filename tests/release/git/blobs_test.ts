import { assertEquals } from "@std/assert";
import { CommittedFiles, readBlobs } from "../../../release/git/blobs.ts";
import { Repo } from "../../support/repo.ts";

const TEXTS = {
  "plain": "one\n",
  "empty": "",
  "no-line-end": "añadir",
  "like-an-answer": "HEAD:absent missing\n",
};

Deno.test("files are read alike in a short list, a long one, and one with spaces", async () => {
  using repo = new Repo({ ...TEXTS, "two words": "two\n" });
  const few = [["absent", ""], ...Object.entries(TEXTS), ["absent/too", ""]];
  for (const wanted of [few, [...few, ...few, ...few], [...few, ["two words", "two\n"]]]) {
    const texts = await readBlobs(repo.path, wanted.map(([path]) => `HEAD:${path}`));
    assertEquals(texts, wanted.map(([, text]) => text));
  }
});

Deno.test("a file that has been read is not asked of git again", async () => {
  using repo = new Repo(TEXTS);
  const [plain, absent] = [`${repo.head()}:plain`, `${repo.head()}:absent`];
  const files = new CommittedFiles(repo.path);
  assertEquals(await files.read([plain, absent, plain]), ["one\n", "", "one\n"]);
  repo.write({ ".git": null });
  assertEquals(await files.read([absent, plain]), ["", "one\n"]);
});
