// Most of the time of a short command would go into compiling the same code again. So the hook and `check` each have a
// bundle of their own, which is run with V8's code cache. A cache fits only one version of Node, and is therefore made on
// first use. This file is only ever built as CommonJS.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** The build defines both. V8 itself compares no more than the length of the source. */
declare const BUNDLE_NAME: string;
declare const BUNDLE_HASH: string;

const BUNDLE = join(__dirname, `${BUNDLE_NAME}-bundle.cjs`);
/** It stands beside the bundle, so that whoever could forge it could as well change the code. */
const CACHE = join(__dirname, `${BUNDLE_NAME}-${BUNDLE_HASH}-${process.version}-${process.arch}.cache`);

interface Cache {
  /** V8 compiles a function at its first call, so the code serves only the kinds of work that have been done with it. */
  kinds: string[];
  code: Buffer;
}

/** `work` is given the bundle's exports, and names each kind of work that it did. A new kind renews the cache. */
export async function withBundle<Exports>(work: (exports: Exports) => Promise<readonly string[]>): Promise<void> {
  const cache = readCache();
  const script = new Script(readFileSync(BUNDLE, "latin1"), { filename: BUNDLE, cachedData: cache?.code });
  const bundle = { exports: {} as Exports };
  script.runInThisContext()(bundle, require, BUNDLE);
  const done = await work(bundle.exports);
  const known = cache && !script.cachedDataRejected ? cache.kinds : [];
  const kinds = [...new Set([...known, "start", ...done])];
  if (kinds.length > known.length) writeCache(kinds, script);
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
    // Without a cache the command is only slower.
  }
}
