import { CARGO, cargoMembers } from "../dependencies/cargo.ts";
import { memberTest } from "../dependencies/members.ts";
import { type Finder, foundPackages } from "./found.ts";

export const CARGO_FINDER: Finder = {
  ecosystem: "cargo",
  suffix: "-crate",
  find(tree) {
    const walked = tree.manifestsNamed(CARGO.fileNames);
    const exclusions = walked.map((workspace) =>
      memberTest({
        workspace,
        globs: workspace.strings("workspace", "exclude").map((path) => `${path}/**`),
      })
    );
    // The walk passes over crates/build, but a workspace may list it.
    const members = walked.flatMap((workspace) => cargoMembers(workspace, tree.manifests));
    const manifests = [...new Set([...walked, ...members])]
      .filter(({ directory }) => !exclusions.some((test) => test(directory)));
    const rootPaths = [
      "src/**",
      ...tree.present("Cargo.toml", "Cargo.lock", "tests/**", "Dockerfile"),
    ];
    return foundPackages(tree, manifests, { reader: CARGO, rootPaths });
  },
};
