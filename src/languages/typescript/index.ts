import type { Language } from "../language.js";
import { choicesOf } from "./conventions/index.js";
import { scriptEditing } from "./editing.js";
import { FACTS } from "./facts/index.js";
import { scriptFixers } from "./fixes/index.js";
import { IDIOMS, UNTYPED_IDIOMS } from "./idioms/index.js";
import { ScriptReader } from "./reader.js";
import { isRemark, recognizes, unfencedScript } from "./recognition.js";
import { keywordOf } from "./style/states.js";

const LEAD_INS: readonly (readonly [start: RegExp, leadIn: string])[] = [
  [/^\s*\}\s*catch\b/, "try {"],
  [/^\s*(?!default)(?:[\w$]+|"[^"]*"|'[^']*'): (?!for |while )/, "value = {"],
  [/^\s*\*(?: |\/|$)/, "/*"],
];

const sharedStyle = {
  keywordOf,
  optionalKeywords: ["enum", "finally", "interface", "switch", "try", "var"],
};

const shared = {
  facts: Object.keys(FACTS),
  contextFacts: ["undefined_names", "const_assignment"],
  tests: {
    skip: /^(?:(?:describe|it|test|suite|context|this|t|ctx)(?:\.\w+)*\.(?:skip|todo|fixme|failing|fails)|x(?:it|test|describe|context))\s*[(.`]/,
    assertion:
      /^(?:[^/*].*(?:=>|\{) *)?(?:await |return )?(?:(?:expect|assert)\w*(?:\.\w+)*|t\.(?:assert\.\w+|is|not|ok|true|false|\w*[eE]qual|throws\w*))[(<]|^[\w$].*\.should[.(]/,
  },
  leadIn: (line) => LEAD_INS.find(([start]) => start.test(line))?.[1],
  // Too many languages start as these do, so only a whole block tells.
  opens: (line) => (isRemark(line) ? undefined : false),
} satisfies Partial<Language>;

export const typescript: Language = {
  ...shared,
  name: "typescript",
  labels: ["typescript", "ts", "tsx", "mts", "cts", "typescriptreact", "react"],
  extensions: [".ts", ".tsx", ".mts", ".cts"],
  grammars: ["tree-sitter-tsx.wasm", "tree-sitter-typescript.wasm"],
  style: { ...sharedStyle, idioms: IDIOMS, choices: choicesOf(true) },
  read: (options) => new ScriptReader(true, options),
  editing: scriptEditing(true),
  fixers: scriptFixers(true),
  recognizes: (lines) => recognizes(true, lines),
  unfenced: unfencedScript,
};

export const javascript: Language = {
  ...shared,
  name: "javascript",
  labels: ["javascript", "js", "jsx", "mjs", "cjs", "node", "nodejs", "javascriptreact", "es6"],
  extensions: [".js", ".jsx", ".mjs", ".cjs"],
  grammars: ["tree-sitter-tsx.wasm"],
  style: { ...sharedStyle, idioms: UNTYPED_IDIOMS, choices: choicesOf(false) },
  read: (options) => new ScriptReader(false, options),
  editing: scriptEditing(false),
  fixers: scriptFixers(false),
  recognizes: (lines) => recognizes(false, lines),
};
