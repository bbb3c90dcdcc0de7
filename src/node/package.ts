import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { GuideError } from "../errors.js";

let root: string | undefined;

/** The installed package's folder. Nothing if this code has been bundled into an app. */
export function packageRoot(): string | undefined {
  // A CommonJS bundle has no URL.
  for (let path = import.meta.url && fileURLToPath(import.meta.url); !root && path && path !== dirname(path); ) {
    path = dirname(path);
    if (existsSync(join(path, "adapters", "python", "python_gate"))) root = path;
  }
  return root;
}

export function packagePath(...parts: string[]): string {
  const folder = packageRoot();
  if (folder) return join(folder, ...parts);
  throw new GuideError(
    "config",
    `Query, Ruff and plugin rules need Guiderail's own ${parts.join("/")}, which a bundle lacks. Keep "guiderail" out of the bundle, as with esbuild's --external:guiderail.`,
  );
}
