import type { Plugin } from "../plugins/types.ts";

/** What every function that reads history takes. */
export interface ReadOptions {
  /** Plugins to run besides the built-in ones, unless the config disables them. */
  plugins?: Plugin[];
  /** Told now and then what is going on, for a progress display. */
  onProgress?: (message: string) => void;
}
