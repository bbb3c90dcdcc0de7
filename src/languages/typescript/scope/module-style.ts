import type { Analysis } from "./analysis.js";

const OF_COMMONJS: ReadonlySet<string> = new Set(["require", "module", "exports"]);

/** A `script` neither imports nor exports, or first tests whether it can, so it may share its globals with others. */
export function moduleStyleOf(analysis: Analysis, filename = ""): "esm" | "commonjs" | "script" {
  if (analysis.hasModuleSyntax || /\.m[jt]s$/i.test(filename)) return "esm";
  if (/\.c[jt]s$/i.test(filename)) return "commonjs";
  if ([...OF_COMMONJS].some((name) => analysis.presumed.has(name))) return "script";
  const isUsed = analysis.references.some(({ name, scope }) => OF_COMMONJS.has(name) && !scope.resolve(name));
  return isUsed ? "commonjs" : "script";
}
