import type { FaultFix, Fixer } from "../../fixer.js";
import type { Span } from "../../source.js";
import { fixConstAssignments } from "./const-assignment.js";
import { fixDebuggers } from "./debugger.js";
import { fixMissingImports } from "./missing-imports.js";
import { readScript, type Script } from "./script.js";
import { fixVars } from "./var.js";

/** The fixers, by the name of the fact whose violations they fix. Code that does not parse gets no fix. */
export function scriptFixers(typed: boolean): Readonly<Record<string, Fixer>> {
  const onScript =
    (fix: (script: Script, faults: readonly Span[]) => FaultFix[]): Fixer =>
    ({ code, filename, faults }) => {
      const script = readScript(code, typed, filename);
      return script ? fix(script, faults) : [];
    };
  return {
    const_assignment: onScript(fixConstAssignments),
    undefined_names: onScript(fixMissingImports),
    focused_tests: ({ faults }) =>
      faults.map((fault) => ({ faults: [fault], change: { edits: [{ ...fault, text: "" }] } })),
    debugger_statement: onScript(fixDebuggers),
    var_declaration: onScript(fixVars),
  };
}
