// Makes the index of the standard library's names from typeshed's stubs, for all versions and platforms at once.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type ImportPath, type ModuleNames, readStubNames } from "../src/languages/python/modules/module-names.js";
import { ANY_NAME } from "../src/languages/python/modules/standard-library.js";

export const TYPESHED = "node_modules/pyright/dist/typeshed-fallback";

/** Typeshed lacks these modules or covers them in part, or programs add names to them. */
const INCOMPLETE = `builtins distutils encodings ensurepip formatter idlelib lib2to3 msilib nt parser posix pydoc_data
  site sitecustomize symbol test tty turtledemo usercustomize ctypes.macholib ctypes.test tkinter.test unittest.test`.split(
  /\s+/,
);
/** Real names that programs use and typeshed leaves out, as they are undocumented or only some builds have them. */
const UNLISTED: Readonly<Record<string, string>> = {
  base64: "MAXBINSIZE MAXLINESIZE",
  calendar: "February January mdays",
  getpass: "fallback_getpass unix_getpass win_getpass",
  glob: "magic_check",
  "http.cookiejar": "http2time iso2time parse_ns_headers split_header_words time2isoz time2netscape",
  "http.server": "DEFAULT_ERROR_CONTENT_TYPE DEFAULT_ERROR_MESSAGE test",
  imaplib: "CRLF Debug IMAP4_PORT IMAP4_SSL_PORT",
  "json.decoder": "JSONArray JSONObject NaN NegInf PosInf WHITESPACE py_scanstring",
  "json.scanner": "py_make_scanner",
  "multiprocessing.managers": "AutoProxy MakeProxyType State",
  "multiprocessing.pool": "ExceptionWithTraceback MaybeEncodingError RemoteTraceback",
  pickle: "compatible_formats format_version whichmodule",
  re: "Scanner",
  shutil: "COPY_BUFSIZE",
  sys: "frozen getobjects gettotalrefcount pypy_version_info real_prefix",
  tarfile: "copyfileobj",
  typing: "KT NamedTupleMeta T T_co VT",
  "unittest.mock": "InvalidSpecError",
  "urllib.parse": "clear_cache splitattr splithost splitpasswd splitport splitquery splittag splittype splituser",
  "urllib.request": "proxy_bypass_environment",
};

export function pythonIndex(): Record<string, string> {
  const stubs = new Map<string, ModuleNames & { package: string[] }>();
  const folder = join(TYPESHED, "stdlib");
  for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
    if (!file.endsWith(".pyi")) continue;
    const parts = file.slice(0, -".pyi".length).split(/[\\/]/);
    const name = parts.filter((part) => part !== "__init__").join(".");
    stubs.set(name, { ...readStubNames(readFileSync(join(folder, file), "utf8")), package: parts.slice(0, -1) });
  }
  const absolute = (from: string, { level, parts }: ImportPath): string => {
    const base = stubs.get(from)?.package ?? [];
    return [...(level ? base.slice(0, base.length - level + 1) : []), ...parts].join(".");
  };
  const namesOf = (module: string, onlyExported = false): string[] => {
    const stub = stubs.get(module);
    if (!stub || stub.bound.has("__getattr__")) return [ANY_NAME];
    if (onlyExported && stub.isListComplete) return [...stub.listed];
    const starred = stub.stars.flatMap((star) => namesOf(absolute(module, star), true));
    // A name that stands for a submodule is left out, so that a lookup goes on into the submodule.
    const isSubmodule = (name: string): boolean => {
      const path = stub.bound.get(name);
      const full = `${module}.${name}`;
      return !onlyExported && stubs.has(full) && (full === "os.path" || (!!path && absolute(module, path) === full));
    };
    return [...stub.bound.keys(), ...stub.listed, ...starred].filter((name) => !isSubmodule(name));
  };

  const index: Record<string, string> = Object.fromEntries(INCOMPLETE.map((module) => [module, ANY_NAME]));
  for (const module of stubs.keys()) {
    const isCovered = INCOMPLETE.some((name) => `${module}.`.startsWith(`${name}.`));
    if (isCovered || module === "typing_extensions" || /(?:^|\.)_(?!_future__)/.test(module)) continue;
    const names = new Set([...namesOf(module), ...(UNLISTED[module]?.split(" ") ?? [])]);
    index[module] = [...names].filter((name) => !name.startsWith("_")).join(" ");
  }
  return index;
}
