const MIB = 1024 * 1024;

/** Bounds on input, far above real use. docs/security.md lists them. */
export const LIMITS = {
  configBytes: 4 * MIB,
  fileBytes: 32 * MIB,
  nesting: 100,
  /** Values in one document, with YAML aliases expanded. */
  values: 2_000_000,
} as const;
