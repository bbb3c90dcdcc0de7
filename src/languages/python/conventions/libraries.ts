import { logs } from "../idioms/errors.js";
import { origin } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import { headersAbove } from "./definitions.js";
import type { Finder } from "./finder.js";

/** The functions of `os.path` that `pathlib` can stand in for. */
const PATH_FUNCTION =
  /^(?:join|exists|isfile|isdir|isabs|islink|dirname|basename|splitext|abspath|realpath|expanduser|getsize)$/;

/** No rewrite among these ways keeps behaviour: a logger writes elsewhere than `print`, and a `Path` is no string. */
export const libraries: Finder = {
  choices: [
    {
      id: "reporting",
      topic: "Reporting",
      ways: {
        logger: {
          words: "a logger",
          instruction: "Inside functions, report through a logger, not with `print`.",
          example: 'def start():\n    logger.info("started")',
          patterns: ["logging-call"],
        },
        print: {
          words: "print",
          instruction: "Inside functions, report with `print`, not through a logger.",
          example: 'def start():\n    print("started")',
          patterns: ["print-call"],
        },
      },
    },
    {
      id: "paths",
      topic: "File paths",
      ways: {
        pathlib: {
          words: "pathlib",
          instruction: "Handle file paths with `pathlib`, not `os.path`.",
          example: "import pathlib\n\nfound = pathlib.Path(name).exists()",
        },
        "os-path": {
          words: "os.path",
          instruction: "Handle file paths with `os.path`, not `pathlib`.",
          example: "import os\n\nfound = os.path.exists(name)",
        },
      },
    },
  ],

  observe: ({ names, isTestFile, use }) => ({
    visit: {
      Call(call, statement) {
        const callee = call.child(0);
        const { value, start, end } = callee;
        if (value === "Path" || PATH_FUNCTION.test(value)) {
          // A name that nothing binds is taken to be imported by code that is not shown.
          const path = origin(callee, statement, names)?.replace(/^builtins\./, "");
          if (path === `os.path.${value}`) use({ choice: "paths", way: "os-path", start, end });
          else if (path === "pathlib.Path" || path === "Path") use({ choice: "paths", way: "pathlib", start, end });
          return;
        }
        const prints = value === "print" && origin(callee, statement, names) === "builtins.print";
        if (!(prints || logs(call)) || isTestFile || !isInLibraryFunction(statement)) return;
        if (call.children.some((one) => one.kind === "Keyword" && one.value === "file")) return;
        use({ choice: "reporting", way: prints ? "print" : "logger", start, end });
      },
    },
  }),
};

/** What a script prints is its output, which no logger could stand in for. */
function isInLibraryFunction(statement: PythonStatement): boolean {
  const headers = headersAbove(statement);
  const isScript = ({ node, nodes }: PythonStatement): boolean =>
    node.kind === "Def" ? /^_?main$/.test(node.value) : nodes.some(({ value }) => value === "__name__");
  return headers.some(({ node }) => node.kind === "Def") && !headers.some(isScript);
}
