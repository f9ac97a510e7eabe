// Bundled, and run by a page that shows the outcome.

import { exercise } from "./portable.ts";

declare const document: { title: string };

exercise().then(JSON.stringify, String).then((outcome) => document.title = outcome);
