import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "./project.js";

/** A user's strict program, made of these files, that imports the built package. */
export function programOf(files) {
  const sources = new Map(Object.entries(files).map(([name, code]) => [join(ROOT, name), code]));
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: ["node"],
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => sources.get(path) ?? readFile(path);
  const program = ts.createProgram([...sources.keys()], options, host);
  return { program, files: [...sources.keys()].map((path) => program.getSourceFile(path)) };
}
