import { createHash } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readdirSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import type { Host } from "../host/host.js";
import { loadGrammar } from "./grammar.js";
import { helperFor } from "./helper-process.js";
import { importPackage } from "./import-package.js";
import { readText } from "./read.js";
import { runWithin } from "./watchdog.js";

export const nodeHost: Host = {
  cwd: () => process.cwd(),
  env: (name) => process.env[name],
  path,
  files: {
    exists: (file) => existsSync(file),
    stat(file) {
      // A path that leads through a file, or is too long, makes `statSync` throw whatever its options.
      const stats = existsSync(file) ? statSync(file, { throwIfNoEntry: false }) : undefined;
      return stats && { bytes: stats.size, isFolder: stats.isDirectory(), changedAt: stats.ctimeMs };
    },
    list: (folder) => readdirSync(folder),
    realPath: (file) => realpathSync(file),
    readText,
    append(file, text) {
      mkdirSync(path.dirname(file), { recursive: true });
      appendFileSync(file, text);
    },
  },
  sha256: (text) => createHash("sha256").update(text).digest("hex"),
  warn: (message) => process.emitWarning(message, "GuiderailWarning"),
  runWithin,
  helper: helperFor,
  loadGrammar,
  importPackage,
};
