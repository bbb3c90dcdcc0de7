import assets from "../../../files/load-assets.cjs";

let index: ReadonlyMap<string, string> | undefined;

/** Each module's names, parted by spaces. A module that can be imported only with `node:` is listed with it. */
function builtins(): ReadonlyMap<string, string> {
  index ??= new Map(Object.entries(assets.nodeNames()));
  return index;
}

/** The name under which a built-in module is listed, if the specifier names one. */
export function builtinOf(specifier: string): string | undefined {
  return [specifier, specifier.replace(/^node:/, "")].find((name) => builtins().has(name));
}

export function builtinSpecifiers(): string[] {
  return [...builtins().keys()].map((name) => name.replace(/^(?:node:)?/, "node:"));
}

export function namesOfBuiltin(builtin: string): string[] {
  return builtins().get(builtin)?.split(" ") ?? [];
}

/** The running Node may be newer than the index. Loading one of these modules prints a warning or changes the process. */
const NOT_TO_LOAD = /^(?:node:)?(?:_|(?:sys|punycode|wasi|domain|sqlite|repl|trace_events|quic|ffi|vfs)$)|\/iter$/;

export function runningNodeHas(specifier: string, name?: string): boolean {
  const module = NOT_TO_LOAD.test(specifier) ? undefined : assets.runningBuiltin(specifier);
  return module !== undefined && (name === undefined || name in module);
}
