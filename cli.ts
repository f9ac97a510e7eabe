/**
 * The `wharf` command. Run it with `deno run -A jsr:@wharf/wharf/cli --help`.
 *
 * @module
 */

import { main } from "./release/cli/main.ts";

if (import.meta.main) Deno.exit(await main(Deno.args));
