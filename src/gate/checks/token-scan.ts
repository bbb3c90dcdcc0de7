import * as v from "valibot";
import { checkType, factCheck, texts } from "./check-type.js";

const Shape = v.strictObject({
  scan: v.picklist(["hardcoded_literals", "log_calls_containing"]),
  safe_values: v.optional(v.array(v.unknown())),
  safe_contexts: v.optional(v.array(v.picklist(["dict_key", "dict_value", "call_argument"]))),
  forbidden_strings: v.optional(texts),
});

const LOGS = /log(?:ger|ging)?\.|print\(|console\./;

export const tokenScan = checkType(Shape, ({ scan, forbidden_strings: forbidden }, context) => {
  if (scan === "hardcoded_literals") return factCheck(scan, "scan", context);
  if (!forbidden) return context.at([])('there is nothing to look for. Add "forbidden_strings".');
  return {
    wholeFile: false,
    lines: (source, from) =>
      source.lines.slice(from).flatMap((written, index) => {
        const line = written.toLowerCase();
        if (!LOGS.test(line)) return [];
        return forbidden.flatMap((value) => {
          const column = line.indexOf(value.toLowerCase());
          const start = source.offsetOfLine(from + index + 1) + column;
          return column < 0 ? [] : [{ start, end: start + value.length, values: { value } }];
        });
      }),
  };
});
