import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

let root: string | undefined;

/** A path inside the installed package. */
export function packagePath(...parts: string[]): string {
  if (!root) {
    root = dirname(fileURLToPath(import.meta.url));
    while (!existsSync(join(root, "package.json")) && root !== dirname(root)) root = dirname(root);
  }
  return join(root, ...parts);
}

type Folder = "rules" | "schemas" | "models";

export function listAssets(folder: Folder): string[] {
  return readdirSync(packagePath(folder)).sort();
}

export function readAsset(folder: Folder, name: string): string {
  return readFileSync(packagePath(folder, name), "utf8");
}
