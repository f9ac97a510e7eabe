// The app whose bundle is measured.

import { ContainerBuilder } from "../../mod.ts";

console.log(new ContainerBuilder().build());
