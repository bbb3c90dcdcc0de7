import type { Path, Refuse } from "../../validation.js";
import type { Library } from "./library.js";
import { type RuleSettings, type SchemaDefinition, SchemaShape } from "./shapes.js";
import type { YamlFile } from "./yaml-file.js";

/** Settings for one rule, and where they are written. */
export interface Setting extends RuleSettings {
  file: Pick<YamlFile, "at">;
  path: Path;
}

/** A schema with all that it inherits. */
export interface Schema {
  name: string;
  version: string;
  description: string;
  scope: SchemaDefinition["scope"];
  snippets: NonNullable<SchemaDefinition["snippets"]>;
  entries: ReadonlyMap<string, Setting>;
}

/** `chain` names the schemas that led here. */
export function resolveSchema(file: YamlFile, name: string, library: Library, chain: readonly string[] = []): Schema {
  const definition = file.read(SchemaShape);
  const parent = definition.extends
    ? inherit(definition.extends, library, file.at("extends"), [...chain, name])
    : undefined;
  const entries = new Map(parent?.entries);
  for (const list of ["rules", "additional_rules"] as const) {
    for (const [index, { id, ...settings }] of definition[list].entries()) {
      entries.set(id, { ...settings, file, path: [list, index] });
    }
  }
  return {
    name: definition.schema.name ?? name,
    version: String(definition.schema.version ?? "0"),
    description: definition.schema.description ?? "",
    scope: definition.scope ?? parent?.scope,
    snippets: definition.snippets ?? parent?.snippets ?? "complete",
    entries,
  };
}

function inherit(name: string, library: Library, refuse: Refuse, chain: readonly string[]): Schema {
  if (chain.includes(name))
    refuse(`"extends" goes in a circle: ${[...chain, name].join(" -> ")}. Remove one of these links.`);
  return resolveSchema(library.open("schemas", name, refuse), name, library, chain);
}
