import { UNKNOWN_VALUE } from "../escapes.js";
import { isSourcePath, readsAsCode } from "../signs-of-code.js";
import type { Effects } from "./effects.js";
import { INTERPRETERS, type Interpreter, programOf } from "./interpreters.js";
import { echo, printf } from "./printing.js";
import { joinTexts, NOTHING, type ShellText } from "./words.js";

/** One run of a program. Its input and its output are `undefined` where they are not known. */
export interface Invocation {
  args: readonly ShellText[];
  input: ShellText | undefined;
  effects: Effects;
  /** Reads a script that the program hands to a shell, and gives its output. */
  runScript(script: ShellText, input: ShellText | undefined): ShellText | undefined;
}

type Program = (invocation: Invocation) => ShellText | undefined;

/** Programs that run the command in their later arguments. */
const WRAPPER =
  /^(?:sudo|env|time|timeout|nice|nohup|exec|command|xargs|find|uvx?|poetry|pipenv|pdm|hatch|pixi|conda|npx|bunx|pnpm|yarn|docker|kubectl)$/;
/** A wrapper's options whose value may be a program's name. */
const NAMES_A_PROGRAM = /^(?:--python|-p|--with|--package|-name|-n|-u)$/;
/** Programs that may be given code, which they only look for, show or record. */
const QUOTES_CODE = /^(?:[ef]?grep|rg|ag|gh|head|tail|wc|diff|test|\[)$/;
const IN_PLACE = /^(?:-[a-zA-Z0]*i|--in-place)/;

const PROGRAMS: Readonly<Record<string, Program>> = {
  echo: ({ args }) => echo(args),
  printf: ({ args }) => printf(args),
  cd: changeFolder,
  pushd: changeFolder,
  cat({ args, input, effects }) {
    const parts = args.length === 0 ? [input] : args.map(({ text }) => (text === "-" ? input : effects.read(text)));
    return parts.every((part) => part !== undefined) ? joinTexts(parts) : undefined;
  },
  tee({ args, input, effects }) {
    const append = args.some(({ text }) => /^(?:-\w*a\w*|--append)$/.test(text));
    for (const path of operands(args)) effects.write(path, input, append);
    return input;
  },
  cp: copy,
  mv: copy,
  apply_patch: applyPatch,
  applypatch: applyPatch,
  patch({ args, input, effects }) {
    if (hasOption(args, /^--dry-run$/)) return undefined;
    const patchFile = operands(args).find((path) => effects.read(path) && !isSourcePath(path));
    // A patch that is reversed, or applied in another folder, does not change what it says that it does.
    if (hasOption(args, /^(?:-R|--reverse|-d|--directory)/)) effects.cannotRead();
    else effects.patch(patchFile ? effects.read(patchFile) : input, operands(args).find(isSourcePath));
    return undefined;
  },
  git({ args, input, effects }) {
    const at = args.findIndex(({ text }) => text === "apply" || text === "am");
    const isSubcommand = at === 0 || (at === 2 && /^-[Cc]$/.test(args[0]?.text ?? ""));
    if (!isSubcommand || hasOption(args, /^--(?:check|stat|numstat|abort)$/)) return undefined;
    const [file] = operands(args.slice(at + 1));
    const { folder } = effects;
    if (args[0]?.text === "-C") effects.folder = effects.resolve(args[1]?.text ?? "");
    if (hasOption(args, /^(?:-R|--reverse|--directory)/)) effects.cannotRead();
    else effects.patch(file ? effects.read(file) : input);
    effects.folder = folder;
    return undefined;
  },
  eval: ({ args, input, runScript }) => runScript(joinTexts(args, " "), input),
  sed: (invocation) => editInPlace(invocation, IN_PLACE),
  awk: (invocation) => editInPlace(invocation, /^inplace$/),
  ed: editInPlace,
  ex: editInPlace,
  sponge: editInPlace,
  dd: (invocation) => editInPlace(invocation, /^of=/),
  curl: (invocation) => editInPlace(invocation, /^(?:-\w*[oO]|--output)$/),
  wget: editInPlace,
};

/** Records what a command writes and runs, and gives its output. `words` are the program's name and its arguments. */
export function runCommand(words: readonly ShellText[], context: Omit<Invocation, "args">): ShellText | undefined {
  const [first, ...args] = words;
  if (!first) return NOTHING;
  const name = nameOf(first);
  const invocation = { ...context, args };
  if (Object.hasOwn(PROGRAMS, name)) return PROGRAMS[name]?.(invocation);
  const interpreter = interpreterOf(name);
  if (interpreter) return interpret(interpreter, invocation);
  if (WRAPPER.test(name)) {
    const start = args.findIndex((word, index) => isKnown(word) && !NAMES_A_PROGRAM.test(args[index - 1]?.text ?? ""));
    if (start >= 0) return runCommand(args.slice(start), context);
    if (name === "uv" && args.at(-1)?.text === "-") return runCommand([{ text: "python", exact: true }], context);
  }
  if (!QUOTES_CODE.test(name)) noteCodeIn([...args, context.input], context.effects);
  return undefined;
}

function interpret(interpreter: Interpreter, invocation: Invocation): ShellText | undefined {
  const { args, input, effects, runScript } = invocation;
  const { label } = interpreter;
  if ((label === "perl" || label === "ruby") && hasOption(args, IN_PLACE)) return editInPlace(invocation);
  const program = programOf(interpreter, args);
  const code = program === "input" ? input : program;
  if (code === "elsewhere") noteCodeIn([...args, input], effects);
  else if (code === undefined) effects.cannotRead();
  else if (label === "shell") return runScript(code, program === "input" ? NOTHING : input);
  else if (code.text.trim() !== "") effects.run(label, code);
  return undefined;
}

/** A program that is not known may run or write the code that it is given. */
function noteCodeIn(texts: readonly (ShellText | undefined)[], effects: Effects): void {
  const holdsCode = (text: string): boolean => readsAsCode(text) || /<<|\*\*\* Begin Patch| -[ce] ['"]/.test(text);
  if (texts.some((one) => one && holdsCode(one.text))) effects.cannotRead();
}

function changeFolder({ args, effects }: Invocation): ShellText {
  effects.folder = effects.resolve(operands(args)[0] ?? UNKNOWN_VALUE);
  return NOTHING;
}

/** A source file that is copied brings no new code. Any other text becomes code by taking a source file's name. */
function copy({ args, input, effects }: Invocation): ShellText {
  const [from = "", to = "", third] = operands(args);
  if (third === undefined && isSourcePath(to) && !isSourcePath(from))
    effects.write(to, from === "/dev/stdin" ? input : effects.read(from), false);
  return NOTHING;
}

function applyPatch({ args, input, effects }: Invocation): undefined {
  effects.patch(args.find(({ text }) => text.includes("*** Begin Patch")) ?? input);
}

/** The program changes the files that it names in a way that is not worked out. With `option`, only if it is given. */
function editInPlace({ args, effects }: Invocation, option?: RegExp): undefined {
  if (option && !hasOption(args, option)) return;
  const names = operands(args).map((text) => text.replace(/^of=/, ""));
  const sources = names.filter(isSourcePath);
  for (const name of sources) effects.cannotRead(name);
  // `find` and `xargs` supply names that the command does not show.
  if (sources.length === 0 && !/\.\w+$/.test(names.at(-1) ?? "")) effects.cannotRead();
}

function operands(args: readonly ShellText[]): string[] {
  return args.map(({ text }) => text).filter((text) => !text.startsWith("-"));
}

function hasOption(args: readonly ShellText[], option: RegExp): boolean {
  return args.some(({ text }) => option.test(text));
}

function nameOf({ text }: ShellText): string {
  return text
    .slice(text.lastIndexOf("/") + 1)
    .replace(/\.exe$/, "")
    .replace(/^g(sed|awk)$/, "$1");
}

function interpreterOf(name: string): Interpreter | undefined {
  return INTERPRETERS.find((interpreter) => interpreter.name.test(name));
}

function isKnown(word: ShellText): boolean {
  return Object.hasOwn(PROGRAMS, nameOf(word)) || interpreterOf(nameOf(word)) !== undefined;
}
