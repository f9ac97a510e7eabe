// A release as a script, with a plugin. Run it in a repository that has a wharf.toml:
//
//   deno run --allow-read --allow-write=. --allow-run=git release_script.ts

import {
  applyRelease,
  describeReason,
  loadConfig,
  planRelease,
  type Plugin,
  ReleaseError,
  releaseNotes,
  validate,
} from "@wharf/wharf/release";

const noMajors: Plugin = {
  name: "no-majors",
  postPlan: ({ plan }) =>
    plan.bumps.filter(({ kind }) => kind === "major").map(({ component }) => ({
      severity: "error",
      message: "a major release needs a person",
      component,
    })),
};

try {
  const config = loadConfig();
  for (const { level, message } of await validate(config)) console.error(`${level}: ${message}`);

  const plan = await planRelease(config, { plugins: [noMajors] });
  for (const { component, current_version, next_version, reasons } of plan.bumps) {
    console.log(`${component} ${current_version} -> ${next_version}`);
    for (const reason of reasons) console.log(`  ${describeReason(reason)}`);
  }

  const { tags } = await applyRelease(plan, { commit: true, tag: true });
  for (const tag of tags) {
    const [notes] = await releaseNotes(config, { tag });
    console.log(`${tag}\n${notes!.markdown}`);
  }
} catch (error) {
  if (!(error instanceof ReleaseError)) throw error;
  console.error(`${error.code}: ${error.message}`);
  Deno.exit(1);
}
