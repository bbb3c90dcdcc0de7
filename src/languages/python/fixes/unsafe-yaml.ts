import type { Fixer } from "../../fixer.js";
import { keyword, positional } from "../values/evaluate.js";
import { faultFinder, readProgram } from "./program.js";

/** Signs that the documents hold Python objects, which `safe_load` would refuse. */
const NEEDS_OBJECTS = /python\/|add_(?:multi_)?constructor|YAMLObject|(?<!safe_)dump(?:_all)?\(|Unsafe|ruamel/;

export const fixUnsafeYaml: Fixer = ({ code, faults }) => {
  const program = NEEDS_OBJECTS.test(code) ? undefined : readProgram(code);
  if (!program) return [];
  const faultAt = faultFinder(program, faults);
  return program.statements
    .flatMap(({ nodes }) => nodes)
    .flatMap((call) => {
      const fault = call.kind === "Call" ? faultAt(call) : undefined;
      if (!fault || program.locate(call).end !== fault.end) return [];
      const callee = call.child(0);
      const [stream, second] = positional(call);
      const isYaml =
        callee.kind === "Attribute" && callee.child(0).value === "yaml" && /^load(?:_all)?$/.test(callee.value);
      if (!isYaml || !stream) return [];
      const loader = keyword(call, "Loader") ?? second;
      if (loader && (loader.kind !== "Attribute" || stream.parenthesized)) return [];
      const name = program.locate(callee).end - callee.value.length;
      const edits = [{ start: name, end: name, text: "safe_" }];
      if (loader) edits.push({ start: program.locate(stream).end, end: program.locate(loader).end, text: "" });
      return [{ faults: [fault], change: { edits } }];
    });
};
