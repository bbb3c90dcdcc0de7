import * as v from "valibot";
import type { Host } from "../../host/host.js";
import type { Language, Params } from "../../languages/language.js";
import { suggest } from "../../nearest.js";
import { type Path, type Refuse, validate } from "../../validation.js";
import type { Library } from "../config/library.js";
import type { Check } from "../rule.js";

export interface CheckContext {
  /** The rule's id. */
  id: string;
  /** The languages that the rule is for. */
  languages: readonly Language[];
  library: Library;
  host: Host;
  /** Blames a parameter, in whichever file set it. */
  at(path: Path): Refuse;
}

export interface CheckType {
  shape: v.GenericSchema;
  compile(params: unknown, context: CheckContext): { check: Check; params: Params };
}

export function checkType<Shape extends v.GenericSchema<unknown, Params>>(
  shape: Shape,
  compile: (params: v.InferOutput<Shape>, context: CheckContext) => Check,
): CheckType {
  return {
    shape,
    compile(written, context) {
      const params = validate(shape, written, context.at);
      return { params, check: compile(params, context) };
    },
  };
}

/** A check that is one of the languages' facts. `key` is the parameter that names it. */
export function factCheck(fact: string, key: string, { languages, at }: CheckContext, wholeFile = false): Check {
  const lacking = languages.find((language) => !language.facts.includes(fact));
  if (lacking) at([key])(`${lacking.name} has no check "${fact}". ${suggest(fact, lacking.facts)}`);
  return { fact, wholeFile, needsContext: languages.some(({ contextFacts }) => contextFacts.includes(fact)) };
}

/** One text, or a list of them. */
export const texts = v.pipe(
  v.union([v.string(), v.array(v.string())]),
  v.transform((value) => [value].flat()),
);

export const count = v.pipe(v.number(), v.integer("must be a whole number"), v.minValue(0, "cannot be negative"));
export const expectation = v.picklist(["present", "absent"]);
