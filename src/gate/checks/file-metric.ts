import * as v from "valibot";
import type { CheckedCode } from "../rule.js";
import { checkType, count } from "./check-type.js";

const METRICS = {
  line_count: ({ source }) => source.lines.length,
  function_count: ({ outline }) => outline.functions.length,
  class_count: ({ outline }) => outline.classes.length,
  import_count: ({ outline }) => outline.imports,
} satisfies Record<string, (code: CheckedCode) => number>;

const Shape = v.strictObject({
  metric: v.optional(v.picklist(Object.keys(METRICS) as (keyof typeof METRICS)[]), "line_count"),
  max: v.optional(count),
  /** Gatehouse's name for the limit, whatever the metric. */
  max_lines: v.optional(count),
});

export const fileMetric = checkType(Shape, ({ metric, max, max_lines }, context) => {
  const limit = max ?? max_lines ?? (metric === "line_count" ? 1000 : context.at([])('there is no limit. Add "max".'));
  return {
    // A snippet that is too long is too long.
    wholeFile: false,
    run(code) {
      const value = METRICS[metric](code);
      const values = { value: String(value), max: String(limit), max_lines: String(limit) };
      return value > limit ? [{ ...code.source.lineSpan(code.source.lines.length), values }] : [];
    },
  };
});
