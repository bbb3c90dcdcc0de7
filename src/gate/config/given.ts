import { GuideError, messageOf } from "../../errors.js";
import type { StyleModel } from "../../style/model.js";
import type { Path, Refuse } from "../../validation.js";
import { YamlFile } from "./yaml-file.js";

/** What a caller has passed as values. Each takes the place of the file that would otherwise be read. */
export interface Given {
  config?: YamlFile;
  /** By id. */
  rules?: ReadonlyMap<string, YamlFile>;
  styleModel?: StyleModel;
}

/** An object has no lines, so an error about it names the keys that lead to the fault. */
class GivenObject extends YamlFile {
  override at(...path: Path): Refuse {
    return (problem, kind = "config") => {
      throw new GuideError(kind, `${this.placeOf(...path)}: ${problem}`);
    };
  }

  override placeOf(...path: Path): string {
    return [this.name, ...path].join(".");
  }
}

/** Reads YAML text, or the object that it stands for. `name` is what errors call it. */
export function givenYaml(name: string, value: string | object): YamlFile {
  if (typeof value !== "string") return new GivenObject(name, givenJson(name, value));
  if (/^\S+\.ya?ml$/.test(value))
    throw new GuideError("config", `${name}: "${value}" is a path. Pass the text of that file.`);
  return new YamlFile(name, value);
}

/** The JSON of an object. What JSON would drop or empty in silence, such as a function or a RegExp, is refused. */
export function givenJson(name: string, value: object): string {
  try {
    return JSON.stringify(value, (key, part: unknown) => {
      const kind = Object.prototype.toString.call(part).slice(8, -1);
      if (/^(?:Object|Module|Array|String|Number|Boolean|Null|Undefined)$/.test(kind)) return part;
      throw new Error(`${key ? `"${key}"` : "it"} is of type ${kind}`);
    });
  } catch (error) {
    const cure = "Use only plain objects, lists, text, numbers, true and false.";
    throw new GuideError("config", `${name}: ${messageOf(error).split("\n")[0]}. ${cure}`);
  }
}
