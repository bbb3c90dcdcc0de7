import type { ShellText } from "./words.js";

export interface Interpreter {
  name: RegExp;
  /** The language of the code that it runs. */
  label: string;
  /** The option before code. Its group, if it matches any text, is code that is written in the same word. */
  codeOption: RegExp;
  /** Options whose value is the next word. */
  valueOption?: RegExp;
}

const NODE_CODE = /^(?:-[ep]|-pe|--eval|--print|eval)(?:=([\s\S]*))?$/;
const NODE_VALUE = /^(?:-r|--require|--import|--loader|--input-type|--env-file)$/;

export const INTERPRETERS: readonly Interpreter[] = [
  {
    name: /^(?:i?python|pypy|py)[\d.]*$/,
    label: "python",
    codeOption: /^-[bBdEiIOqsSuv]*c([\s\S]*)$/,
    valueOption: /^-[WX]$/,
  },
  { name: /^(?:tsx|ts-node|bun|deno)$/, label: "typescript", codeOption: NODE_CODE, valueOption: NODE_VALUE },
  { name: /^node(?:js)?$/, label: "javascript", codeOption: NODE_CODE, valueOption: NODE_VALUE },
  { name: /^(?:ba|z|da|k)?sh$/, label: "shell", codeOption: /^-[a-z]*c[a-z]*$/, valueOption: /^-[a-z]*o$/ },
  { name: /^ruby$/, label: "ruby", codeOption: /^-[a-z]*e$/ },
  { name: /^perl$/, label: "perl", codeOption: /^-\w*[eE]$/ },
  { name: /^php$/, label: "php", codeOption: /^-r$/ },
];

/** The code that the arguments give, or else where the interpreter gets its program from. */
export function programOf(interpreter: Interpreter, args: readonly ShellText[]): ShellText | "input" | "elsewhere" {
  for (let index = 0; index < args.length; index++) {
    const { text, exact } = args[index] as ShellText;
    const option = interpreter.codeOption.exec(text);
    if (option) return option[1] ? { text: option[1], exact } : (args[index + 1] ?? "elsewhere");
    if (text === "-" || text === "/dev/stdin" || (text === "-s" && interpreter.label === "shell")) return "input";
    if (interpreter.valueOption?.test(text)) index++;
    else if (text.startsWith("-m") || !(text.startsWith("-") || text === "run")) return "elsewhere";
  }
  return "input";
}
