import type { LockFormat } from "../../common/locks/format.ts";
import { PDM_LOCK } from "./pdm.ts";
import { POETRY_LOCK } from "./poetry.ts";
import { UV_LOCK } from "./uv.ts";

export const PYTHON_LOCKS: readonly LockFormat[] = [UV_LOCK, POETRY_LOCK, PDM_LOCK];
