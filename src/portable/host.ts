import { basename, dirname, extname, isAbsolute, join, normalize, relative, resolve } from "pathe";
import { GuideError } from "../errors.js";
import { type Host, NO_SYSTEM } from "../host/host.js";

const ROOT = "/";

function lack(subject: string): never {
  throw new GuideError("config", `${subject} ${NO_SYSTEM}.`);
}

/** The host for browsers and edge runtimes. It needs nothing but the web's own globals, and its one folder is empty. */
export const portableHost: Host = {
  hasNoSystem: true,
  cwd: () => ROOT,
  env: () => undefined,
  path: {
    sep: "/",
    basename,
    dirname,
    extname,
    isAbsolute,
    join,
    normalize,
    relative,
    resolve: (...parts) => resolve(ROOT, ...parts),
  },
  files: {
    exists: (path) => path === ROOT,
    stat: () => undefined,
    list: () => [],
    realPath: (path) => path,
    readText(path) {
      const cure = 'Pass its content to createGuide, as "config", "rules" or "styleModel".';
      throw new GuideError("config", `Reading ${path} ${NO_SYSTEM}. ${cure}`);
    },
    append: (path) => lack(`Writing ${path}`),
  },
  sha256: () => lack("The log"),
  warn: (message) => console.warn(`GuiderailWarning: ${message}`),
  // Nothing can interrupt synchronous work here.
  runWithin: (_, work) => ({ result: work() }),
  helper: () => lack("A helper process"),
  loadGrammar: async () => lack("A grammar"),
  importPackage: async (name) => lack(`Loading ${name}`),
};
