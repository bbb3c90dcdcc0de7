import type { Kind } from "../syntax/tree.js";
import { CONTROL_IDIOMS } from "./control.js";
import { DATA_IDIOMS } from "./data.js";
import { ERROR_IDIOMS } from "./errors.js";
import { FUNCTION_IDIOMS } from "./functions.js";
import type { PythonIdiom } from "./idiom.js";
import { LOOP_IDIOMS } from "./loops.js";
import { RETURN_IDIOMS } from "./returns.js";

/** Most telling first: the first idiom of a statement's own node is its state. */
export const IDIOMS: readonly PythonIdiom[] = [
  ...CONTROL_IDIOMS,
  ...LOOP_IDIOMS,
  ...ERROR_IDIOMS,
  ...FUNCTION_IDIOMS,
  ...RETURN_IDIOMS,
  ...DATA_IDIOMS,
];

export const IDIOMS_BY_KIND: ReadonlyMap<Kind, readonly PythonIdiom[]> = new Map(
  IDIOMS.flatMap((idiom) => idiom.on).map((kind) => [kind, IDIOMS.filter((idiom) => idiom.on.includes(kind))]),
);
