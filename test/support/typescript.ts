import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "./project.js";

/** A user's strict program, made of these files, that imports the built package. */
export function programOf(files, more = {}) {
  const sources = new Map(Object.entries(files).map(([name, code]) => [join(ROOT, name), code]));
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: ["node"],
    ...more,
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => sources.get(path) ?? readFile(path);
  const program = ts.createProgram([...sources.keys()], options, host);
  return { program, files: [...sources.keys()].map((path) => program.getSourceFile(path)) };
}

/** The errors in a user's program, and in those of the package's declarations that it reaches. */
export function typeErrorsOf(code) {
  const { program, files } = programOf({ "user.ts": code }, { skipLibCheck: false });
  const ours = program
    .getSourceFiles()
    .filter(({ fileName }) => /(?:^|\/)dist\/types\/(?:src|adapters)\//.test(fileName));
  return [...files, ...ours]
    .flatMap((file) => program.getSemanticDiagnostics(file))
    .map(({ file, messageText }) => `${file.fileName}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`);
}
