export * from "../../container/http/mod.ts";
