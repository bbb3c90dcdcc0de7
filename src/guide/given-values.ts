import * as v from "valibot";
import { GuideError } from "../errors.js";
import { type Given, givenJson, givenYaml } from "../gate/config/given.js";
import { LIMITS, overLimit } from "../limits.js";
import { StyleModel } from "../style/model.js";
import { parseModel } from "../style/model-file.js";
import type { GuideOptions } from "./options.js";

const isMapping = (value: unknown): boolean => /Object|Module/.test(Object.prototype.toString.call(value));
const textOrObject = (text: string): v.GenericSchema =>
  v.pipe(
    v.unknown(),
    v.check((value) => typeof value === "string" || isMapping(value), `must be ${text} or a plain object`),
  );

/** The options of `createGuide` that can be values in place of files. */
export const VALUE_OPTIONS = {
  config: v.optional(textOrObject("YAML text")),
  rules: v.optional(
    v.pipe(
      v.unknown(),
      v.check(isMapping, "must be a plain object whose keys are the rules' ids"),
      v.record(v.string(), textOrObject("YAML text")),
    ),
  ),
  styleModel: v.optional(textOrObject("a path")),
};

export function readGiven({ schema, config, rules = {}, styleModel }: GuideOptions): Given {
  if (schema !== undefined && config !== undefined)
    throw new GuideError("config", 'createGuide: give "schema" or "config", not both. A config names its own schema.');
  return {
    config: config === undefined ? undefined : givenYaml("config", config),
    rules: new Map(Object.entries(rules).map(([id, rule]) => [id, givenYaml(`rules.${id}`, rule)])),
    styleModel: typeof styleModel === "object" ? readModel(styleModel) : undefined,
  };
}

/** The model is copied, so that a later change to the caller's object cannot get past its check. */
function readModel(value: object): StyleModel {
  const json = givenJson("styleModel", value);
  if (json.length > LIMITS.modelBytes) throw overLimit("modelBytes", "styleModel");
  return new StyleModel(parseModel(json, "styleModel"));
}
