import type { Parser } from "web-tree-sitter";
import type { Host } from "../../host/host.js";
import { withLf } from "../changes.js";
import { mentionsSourceFile } from "../signs-of-code.js";
import type { ShellCommand, ToolCode } from "../tool-code.js";
import { Effects } from "./effects.js";
import { readScript } from "./script-reader.js";
import { NOTHING, type ShellText } from "./words.js";

const GRAMMAR = "tree-sitter-bash.wasm";

const INTERPRETER = String.raw`(?:\b(?:i?python|pypy|py|node|nodejs|tsx|bun|deno|ruby|perl|php)[\d.]*(?:\.exe)?)`;
/** A here-document, a patch, an edit in place, or an interpreter that is given code or has it piped in. */
const GIVES_CODE = new RegExp(
  [
    "<<",
    String.raw`\bapply_?patch\b|\bgit (?:-[Cc] \S+ )?(?:apply|am)\b|(?:^|[\s;&|('"])patch(?:\s+[-<]|\s+\S+\s+\S|\s*$)`,
    String.raw`\b(?:g?sed|perl|ruby)\b[^\n|]{0,200}\s(?:-[a-zA-Z0]*i|--in-place)`,
    String.raw`${INTERPRETER}["']?(?:\s+(?!-m)-\S+(?:\s+[^\s-]\S*)?|\s+\\){0,8}?\s+(?:-\w*[cepEr]|--eval|--print|eval\b)`,
    String.raw`\|[^|\n]{0,100}(?:${INTERPRETER}|\b(?:ba|z|da)?sh\b|\buv run -)`,
    String.raw`\s-c\s+["'][^"']{0,200}\(`,
  ].join("|"),
);
const WRITES = />(?!&|>?\s*\/dev\/)|\b(?:tee|cp|mv|dd|ed|ex|sponge|inplace|curl|wget)\b/;

/** A cheap test that spares most commands the grammar. It may say yes to a command that turns out to hold no code. */
export function mayHoldCode(script: string): boolean {
  return GIVES_CODE.test(script) || (WRITES.test(script) && (mentionsSourceFile(script) || /#!|>\s*"?\$/.test(script)));
}

/** Puts the code that each shell command writes or runs in that command's place. */
export async function readCommands(found: readonly (ToolCode | ShellCommand)[], host: Host): Promise<ToolCode[]> {
  const effects = new Effects();
  for (const part of found) {
    if (part.kind !== "command") {
      effects.add(part);
      continue;
    }
    const script = withLf(part.script);
    Object.assign(effects, { command: script, folder: part.folder.replace(/^\.(?:\/|$)/, "") });
    if (/^\s*\*\*\* Begin Patch/.test(script)) effects.patch({ text: script, exact: part.exact });
    else if (mayHoldCode(script)) readCommand({ text: script, exact: part.exact }, await shellParser(host), effects);
  }
  return effects.parts;
}

function readCommand(script: ShellText, parser: Parser | undefined, effects: Effects): void {
  if (parser) {
    readScript(script, NOTHING, parser, effects);
    return;
  }
  // A patch can be made out without the grammar, though not its quoting or its folder.
  if (script.text.includes("*** Begin Patch")) effects.patch({ ...script, exact: false });
  effects.cannotRead();
}

/** Gives nothing where the grammar cannot be loaded, as in an application's bundle. */
async function shellParser(host: Host): Promise<Parser | undefined> {
  try {
    return (await host.loadGrammar(GRAMMAR)).parser;
  } catch {
    return undefined;
  }
}
