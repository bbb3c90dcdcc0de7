import * as v from "valibot";
import { checkType, count, factCheck, texts } from "./check-type.js";

// The check types that only pick one of a language's facts.

export const astCheck = checkType(
  v.strictObject({ check: v.string(), decorator_pattern: v.optional(texts) }),
  ({ check, decorator_pattern }, context) => {
    if (check.startsWith("decorated_") && !decorator_pattern)
      context.at([])(`"${check}" needs to know which decorators. Add "decorator_pattern".`);
    return factCheck(check, "check", context);
  },
);

export const astNodeExists = checkType(
  v.strictObject({
    node: v.picklist(["module_docstring", "import_statement", "class_definition", "function_definition"]),
    required_substrings: v.optional(texts),
  }),
  ({ node }, context) => factCheck(node, "node", context, true),
);

export const docstringContains = checkType(v.strictObject({ value: v.string() }), (_, context) =>
  factCheck("module_docstring", "type", context, true),
);

export const uppercaseAssignmentsExist = checkType(v.strictObject({ min_count: v.optional(count, 1) }), (_, context) =>
  factCheck("uppercase_assignments", "type", context, true),
);
