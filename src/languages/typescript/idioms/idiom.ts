import type { Node } from "@babel/types";
import type { Idiom } from "../../language.js";
import { methodOf, nameOf, objectOf } from "../shapes.js";
import type { Placed, ScriptStatement } from "../syntax/statement.js";

/** An idiom is of a statement or of a node. It looks at nothing that follows a body, so it is never taken back. */
export interface ScriptIdiom extends Idiom {
  of?(statement: ScriptStatement): boolean;
  /** The types of node to try it on. */
  on?: readonly Node["type"][];
  /** Left out when the type says it all. */
  matches?(placed: Placed): boolean;
  /** The keyword that every statement with this idiom starts with. */
  keyword?: string;
}

export function isLogging(placed: Placed): boolean {
  return methodOf(placed) !== undefined && /^(?:console|log|logger)$/.test(nameOf(objectOf(placed.node)) ?? "");
}
