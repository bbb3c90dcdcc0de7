import type { Language } from "../language.js";
import { CHOICES, observeChoices } from "./conventions/index.js";
import { pythonEditing } from "./editing/index.js";
import { FACTS } from "./facts/index.js";
import { FIXERS } from "./fixes/index.js";
import { IDIOMS } from "./idioms/index.js";
import { followStrings, leadIn } from "./partial-code.js";
import { PythonReader } from "./reader.js";
import { opensPython, recognizesPython } from "./recognition.js";
import { keywordOf } from "./style/states.js";
import { unfencedPython } from "./unfenced.js";

export const python: Language = {
  name: "python",
  labels: ["python", "py", "pycon", "python-repl", "ipython", "pyi"],
  extensions: [".py", ".pyi", ".pyw"],
  facts: Object.keys(FACTS),
  tests: {
    skip: /^(?:@|pytestmark\s*=\s*\[?)(?:\w+\.)*(?:skip|xfail|expectedFailure|skip[iI]f(?=\(\s*True\b))\b|^(?:pytest\.(?:skip|xfail)|self\.skipTest)\(|^raise (?:\w+\.)?SkipTest\b/,
    assertion: /^(?:assert\b|(?:await |(?:async )?with )?(?:(?:[\w.]+\.)?assert\w+|(?:pytest\.)?(?:raises|warns))\()/,
  },
  contextFacts: ["undefined_names", "empty_functions", "decorated_functions_have_try_except", "hardcoded_literals"],
  grammars: ["tree-sitter-python.wasm"],
  style: {
    idioms: IDIOMS,
    choices: CHOICES,
    keywordOf,
    optionalKeywords: ["assert", "del", "global", "match", "nonlocal", "pass", "try", "with"],
  },
  read: (options) => new PythonReader(options, observeChoices),
  opens: opensPython,
  recognizes: recognizesPython,
  followStrings,
  leadIn,
  editing: pythonEditing,
  fixers: FIXERS,
  unfenced: unfencedPython,
};
