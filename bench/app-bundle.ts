// Bundles the package as an application would: from what `npm pack` ships, with the SDK left out.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { type BuildOptions, build } from "esbuild";
import manifest from "../package.json" with { type: "json" };

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Packs the package as it has been built, and installs it in an empty folder, beside links to its dependencies. */
export function installPacked(folder: string): void {
  const installed = join(folder, "node_modules/guiderail");
  mkdirSync(installed, { recursive: true });
  // npm runs `prepare` whatever it is told, so it packs a copy that has no scripts.
  const copy = join(folder, "source");
  for (const part of manifest.files.filter((name) => !name.startsWith("!")))
    cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const name = execFileSync("npm", ["pack", "--silent"], { cwd: copy, encoding: "utf8" }).trim();
  execFileSync("tar", ["-xzf", join(copy, name), "--strip-components=1", "-C", installed]);
  for (const dependency of Object.keys(manifest.dependencies)) {
    const link = join(folder, "node_modules", dependency);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(realpathSync(join(ROOT, "node_modules", dependency)), link);
  }
}

/** The gzipped bytes of all the chunks of an application that imports `createGuide` and all of one adapter. */
export async function gzippedBytes(folder: string, adapter: string, options: BuildOptions): Promise<number> {
  const contents = `export { createGuide } from "guiderail"; export * from "guiderail/${adapter}";`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    format: "esm",
    splitting: true,
    outdir: join(folder, "out"),
    external: Object.keys(manifest.peerDependencies),
    ...options,
    write: false,
  });
  return outputFiles.reduce((sum, file) => sum + gzipSync(file.contents).length, 0);
}
