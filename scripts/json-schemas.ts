import { type JsonSchema, toJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import { CHECK_TYPES } from "../src/gate/checks/index.js";
import { ConfigShape, RuleShape, SchemaShape } from "../src/gate/config/shapes.js";

interface Shape extends v.GenericSchema {
  pipe?: Shape[];
  entries?: Record<string, Shape>;
  wrapped?: Shape;
  item?: Shape;
  value?: Shape;
}

/** A shape that first expands a shorthand becomes its long form. The shorthand for a mapping is a string. */
function spelledOut(shape: Shape): Shape {
  if (shape.pipe?.[0]?.type === "unknown") {
    const long = spelledOut(shape.pipe.at(-1) as Shape);
    return long.entries ? v.union([v.string(), long]) : long;
  }
  const copy = { ...shape };
  for (const key of ["wrapped", "item", "value"] as const) if (shape[key]) copy[key] = spelledOut(shape[key]);
  if (shape.entries)
    copy.entries = Object.fromEntries(Object.entries(shape.entries).map(([key, entry]) => [key, spelledOut(entry)]));
  return copy;
}

function convert(shape: v.GenericSchema): JsonSchema {
  const { $schema: _draft, ...schema } = toJsonSchema(spelledOut(shape), {
    typeMode: "input",
    ignoreActions: ["check"],
  });
  return schema;
}

export function jsonSchemas(): Record<string, string> {
  const rule = convert(RuleShape);
  const checks = [...CHECK_TYPES].map(([type, { shape }]): JsonSchema => {
    const { properties, required = [], ...rest } = convert(shape);
    return { ...rest, properties: { type: { const: type }, ...properties }, required: ["type", ...required] };
  });
  const schemas = {
    config: { title: "Guiderail config (.gate_schema.yaml)", ...convert(ConfigShape) },
    schema: { title: "Guiderail schema (schemas/NAME.yaml)", ...convert(SchemaShape) },
    rule: {
      title: "Guiderail rule (rules/ID.yaml)",
      ...rule,
      properties: {
        ...rule.properties,
        check: { oneOf: checks },
        mend: { anyOf: [{ const: false }, rule.properties?.mend ?? {}] },
      },
    },
  };
  return Object.fromEntries(
    Object.entries(schemas).map(([name, schema]) => [
      `schemas/json/${name}.json`,
      `${JSON.stringify({ $schema: "http://json-schema.org/draft-07/schema#", ...schema }, null, 2)}\n`,
    ]),
  );
}
