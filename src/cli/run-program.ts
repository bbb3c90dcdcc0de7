import { CommanderError } from "commander";
import { GuideError } from "../errors.js";
import { createProgram } from "./program.js";
import { EXIT, note } from "./terminal.js";

/** Runs the command that the process was started with, and sets its exit code. */
export async function runProgram(): Promise<void> {
  // A reader such as `head` may leave early. The exit code must still be the verdict's.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
  }

  try {
    await createProgram().parseAsync();
  } catch (error) {
    if (error instanceof GuideError) note(`guiderail: ${error.message}`);
    else if (!(error instanceof CommanderError))
      note(`guiderail: unexpected failure: ${error instanceof Error ? error.stack : error}`);
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.passed : EXIT.error;
  }
}
