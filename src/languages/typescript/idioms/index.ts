import { EXPRESSION_IDIOMS } from "./expressions.js";
import type { ScriptIdiom } from "./idiom.js";
import { STATEMENT_IDIOMS } from "./statements.js";
import { TYPE_IDIOMS } from "./types.js";

export const UNTYPED_IDIOMS: readonly ScriptIdiom[] = [...STATEMENT_IDIOMS, ...EXPRESSION_IDIOMS];
export const IDIOMS: readonly ScriptIdiom[] = [...UNTYPED_IDIOMS, ...TYPE_IDIOMS];

export const IDIOMS_BY_TYPE: ReadonlyMap<string, readonly ScriptIdiom[]> = new Map(
  IDIOMS.flatMap(({ on = [] }) => on).map((type) => [type, IDIOMS.filter(({ on }) => on?.includes(type))]),
);
