// What an application's bundle gains by importing the package. Build first.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzippedBytes, installPacked } from "./app-bundle.js";

const folder = mkdtempSync(join(tmpdir(), "guiderail-weight-"));
try {
  installPacked(folder);
  for (const [adapter, platform] of [
    ["openai", "node"],
    ["fetch", "browser"],
  ] as const) {
    const kilobytes = async (minify: boolean): Promise<number> =>
      Math.round((await gzippedBytes(folder, adapter, { platform, minify })) / 1000);
    const sizes = `${await kilobytes(true)} KB minified, ${await kilobytes(false)} KB not`;
    console.log(`guiderail with guiderail/${adapter}, --platform=${platform}, gzipped: ${sizes}`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
