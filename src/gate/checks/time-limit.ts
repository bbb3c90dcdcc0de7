import { createContext, Script } from "node:vm";
import type { Refuse } from "../../validation.js";

const LIMIT_MS = 1000;

let sandbox: { context: { work?: () => unknown }; script: Script } | undefined;

/** Runs work that holds a user's regex. Only V8's own watchdog can stop one that backtracks without end. */
export function withTimeLimit<Result>(work: () => Result, refuse: Refuse): Result {
  sandbox ??= { context: createContext({}), script: new Script("work()") };
  sandbox.context.work = work;
  try {
    return sandbox.script.runInContext(sandbox.context, { timeout: LIMIT_MS });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    return refuse(
      `this pattern ran for over ${LIMIT_MS} ms, so the code was not checked. Remove nested repeats such as (a+)+.`,
      "rule",
    );
  } finally {
    sandbox.context.work = undefined;
  }
}
