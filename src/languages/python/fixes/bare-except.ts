import type { FaultFix, Fixer } from "../../fixer.js";
import type { Span } from "../../source.js";
import { isConstant } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import { faultFinder, type Program, readProgram } from "./program.js";

/** Signs, in code or in a comment, that a handler is there for what `Exception` does not catch. */
const BEYOND_EXCEPTION =
  /KeyboardInterrupt|SystemExit|GeneratorExit|CancelledError|BaseException|SIGINT|\binterrupt|\b(?:ctrl|control)\W{0,3}c\b/i;
const EXITS = /\b(?:exit|quit)\(/;

export const fixBareExcept: Fixer = ({ code, faults }) => {
  const naming = (fault: Span, type: string | undefined): FaultFix[] => {
    if (!type || !/^except\s*:$/.test(code.slice(fault.start, fault.end))) return [];
    const edit = { start: fault.start + "except".length, end: fault.end - 1, text: ` ${type}` };
    return [{ faults: [fault], change: { edits: [edit] } }];
  };
  const program = readProgram(code);
  if (!program) {
    // With no tree to tell which handler a line belongs to, a doubt anywhere counts against them all.
    const isInDoubt = BEYOND_EXCEPTION.test(code) || EXITS.test(code) || /\braise\b|\bwhile True\b/.test(code);
    return isInDoubt ? [] : faults.flatMap((fault) => naming(fault, "Exception"));
  }
  const faultAt = faultFinder(program, faults);
  return program.statements.flatMap((handler) => {
    const fault = handler.node.kind === "Except" && faultAt(handler.node);
    if (!fault) return [];
    const type = typeToCatch(handler, program);
    const isRebound = program.mentions.get(type ?? "")?.some(({ owner }) => owner);
    return isRebound ? [] : naming(fault, type);
  });
};

function typeToCatch(handler: PythonStatement, program: Program): string | undefined {
  // A handler that cleans up and raises again hides nothing, and has to run on Ctrl-C too.
  const last = handler.last?.node;
  if (last?.kind === "Raise" && last.children.length === 0) return "BaseException";

  const linesOf = (header: PythonStatement): string => {
    const end = (program.within(header).at(-1) ?? header).end;
    return program.source.lines.slice(program.lineOf(header.start) - 1, program.lineOf(end)).join("\n");
  };
  const { opener } = handler;
  if (BEYOND_EXCEPTION.test(linesOf(handler))) return undefined;
  if (!opener) return "Exception";
  const tried = linesOf(opener);
  const loopsForever = program.bodyOf(opener).some((statement) => isEndlessLoop(statement, program));
  return BEYOND_EXCEPTION.test(tried) || EXITS.test(tried) || loopsForever ? undefined : "Exception";
}

/** Ctrl-C is the usual way out of such a loop. */
function isEndlessLoop(statement: PythonStatement, program: Program): boolean {
  const { kind, children } = statement.node;
  if (kind !== "While" || !(isConstant(children[0], "True") || children[0]?.kind === "Number")) return false;
  return !program.within(statement).some(({ node }) => node.kind === "Break" || node.kind === "Return");
}
