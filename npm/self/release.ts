export * from "../../release/mod.ts";
