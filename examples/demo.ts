// Releases a small API + Helm chart repository in a temporary folder.

import { WHARF } from "../scripts/checkout.ts";
import { createSampleRepository, run } from "./sample_repository.ts";

const directory = createSampleRepository();
try {
  show("wharf plan");
  show("wharf bump --commit --tag");
  for (const file of ["CHANGELOG.md", "charts/myapp/CHANGELOG.md", "charts/myapp/Chart.yaml"]) {
    console.log(`$ cat ${file}\n${Deno.readTextFileSync(`${directory}/${file}`)}`);
  }
  show("git tag --points-at HEAD");
} finally {
  Deno.removeSync(directory, { recursive: true });
}

function show(line: string): void {
  const [program, ...args] = line.split(" ");
  console.log(
    `$ ${line}\n${run(directory, ...(program === "wharf" ? WHARF : [program!]), ...args)}`,
  );
}
