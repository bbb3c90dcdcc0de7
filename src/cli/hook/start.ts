// The entry of dist/hook.cjs, whose last argument is the agent. Users' settings name that file, so it must not move.
import { setFlagsFromString } from "node:v8";
import { withBundle } from "../cached-bundle.js";
import { isAgentName } from "./agent-names.js";
import type { runHook } from "./run.js";

/** The process ends before optimised code would pay for its making. */
const V8_FLAGS =
  "--no-turbofan --no-wasm-tier-up --no-wasm-dynamic-tiering --no-regexp-optimization --no-regexp-peephole-optimization";

async function start(): Promise<void> {
  const agent = process.argv.at(-1);
  if (!isAgentName(agent)) throw new Error(`unknown agent "${agent}". Run "guiderail hook install" again.`);
  setFlagsFromString(V8_FLAGS);
  await withBundle<{ runHook: typeof runHook }>((bundle) => bundle.runHook(agent));
}

start().then(
  () => process.exit(0),
  (error) => {
    console.error(`Guiderail could not check this tool call: ${error.message}`);
    // Every agent takes this code as a denial.
    process.exit(2);
  },
);
