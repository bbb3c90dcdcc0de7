import { createContext, Script } from "node:vm";

let sandbox: { context: { work?: () => unknown }; script: Script } | undefined;

/** Runs the work from a `vm` script, because only V8's own watchdog can stop a regex that backtracks without end. */
export function runWithin<Result>(milliseconds: number, work: () => Result): { result: Result } | undefined {
  sandbox ??= { context: createContext({}), script: new Script("work()") };
  sandbox.context.work = work;
  try {
    return { result: sandbox.script.runInContext(sandbox.context, { timeout: milliseconds }) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  } finally {
    sandbox.context.work = undefined;
  }
}
