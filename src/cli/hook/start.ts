// The entry of dist/hook.cjs, whose last argument is the agent. Users' settings name that file, so it must not move.
//
// An agent waits for its hook before every tool call, and most of that time would go into compiling the same code again.
// So the bundle is run with V8's code cache. A cache fits only one version of Node, and is therefore made on first use.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { isAgentName } from "./agent-names.js";
import type { runHook } from "./run.js";

/** The build defines it. V8 itself compares no more than the length of the source. */
declare const BUNDLE_HASH: string;

const BUNDLE = join(__dirname, "hook-bundle.cjs");
/** It stands beside the bundle, so that whoever could forge it could as well change the code. */
const CACHE = join(__dirname, `hook-${BUNDLE_HASH}-${process.version}-${process.arch}.cache`);

/** The process ends before optimised code would pay for its making. */
const V8_FLAGS =
  "--no-turbofan --no-wasm-tier-up --no-wasm-dynamic-tiering --no-regexp-optimization --no-regexp-peephole-optimization";

interface Cache {
  /** V8 compiles a function at its first call, so the code serves only the kinds of work that have been done with it. */
  kinds: string[];
  code: Buffer;
}

function readCache(): Cache | undefined {
  try {
    const bytes = readFileSync(CACHE);
    const end = bytes.indexOf("\n");
    const { kinds, length } = JSON.parse(bytes.toString("utf8", 0, end));
    return length === bytes.length - end - 1 ? { kinds, code: bytes.subarray(end + 1) } : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(kinds: readonly string[], script: Script): void {
  const draft = `${CACHE}.${process.pid}`;
  try {
    // If the folder is read-only, this fails before any time is spent.
    writeFileSync(draft, "");
    const code = script.createCachedData();
    const header = Buffer.from(`${JSON.stringify({ kinds, length: code.length })}\n`);
    writeFileSync(draft, Buffer.concat([header, code]), { flush: true });
    renameSync(draft, CACHE);
  } catch {
    // Without a cache the hook is only slower.
  }
}

async function start(): Promise<void> {
  const agent = process.argv.at(-1);
  if (!isAgentName(agent)) throw new Error(`unknown agent "${agent}". Run "guiderail hook install" again.`);
  setFlagsFromString(V8_FLAGS);
  const cache = readCache();
  const script = new Script(readFileSync(BUNDLE, "latin1"), { filename: BUNDLE, cachedData: cache?.code });
  const bundle = { exports: {} as { runHook: typeof runHook } };
  script.runInThisContext()(bundle, require, BUNDLE);
  const done = await bundle.exports.runHook(agent);
  const known = cache && !script.cachedDataRejected ? cache.kinds : [];
  const kinds = [...new Set([...known, "start", ...done])];
  if (kinds.length > known.length) writeCache(kinds, script);
}

start().then(
  () => process.exit(0),
  (error) => {
    console.error(`Guiderail could not check this tool call: ${error.message}`);
    // Every agent takes this code as a denial.
    process.exit(2);
  },
);
