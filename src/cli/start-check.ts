// The entry of dist/check.cjs, which runs `guiderail check` from a bundle that starts quickly.
import { withBundle } from "./cached-bundle.js";
import type { runProgram } from "./run-program.js";

/** The flags and the extensions of files that make a check run other code. */
const KIND_OF_WORK = /^(?:--(?:fix|diff|stdin)|json|sarif|github)$|\.(?:py|[jt]s)$/;

void withBundle<{ runProgram: typeof runProgram }>(async (bundle) => {
  await bundle.runProgram();
  return [`exit ${process.exitCode}`, ...process.argv.slice(3).flatMap((word) => KIND_OF_WORK.exec(word) ?? [])];
});
