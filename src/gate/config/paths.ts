import picomatch from "picomatch";
import { basename } from "../../files/slash-path.js";
import type { Schema } from "./schema.js";

export type PathTest = (path: string) => boolean;

/** `pattern` is a folder prefix, a file or a glob. Paths are relative to the config's folder, with forward slashes. */
export function pathTest(pattern: string): PathTest {
  const clean = pattern.replaceAll("\\", "/").replace(/^\.?\/|\/$/g, "");
  if (clean === "" || clean === ".") return () => true;
  if (!/[*?[{]/.test(clean)) return (path) => path === clean || path.startsWith(`${clean}/`);
  // As in a shell's `case`, a star also crosses folders.
  const matches = picomatch([clean, `${clean}/**`], { dot: true, bash: true });
  return (path) => matches(path) || matches(basename(path));
}

export interface Scope {
  isGated: PathTest;
  isExempt: PathTest;
}

export function compileScope(scope: Schema["scope"]): Scope {
  const gated = scope?.gated_paths.map(pathTest) ?? [];
  const folders = scope?.exempt_paths.map(pathTest) ?? [];
  const files = scope?.exempt_files.map(pathTest) ?? [];
  return {
    isGated: (path) => gated.length === 0 || gated.some((test) => test(path)),
    // An exempt folder counts at any depth, so that `tests/` covers `src/app/tests/`.
    isExempt: (path) =>
      files.some((test) => test(basename(path)) || test(path)) ||
      path.split("/").some((_, depth, parts) => folders.some((test) => test(parts.slice(depth).join("/")))),
  };
}
