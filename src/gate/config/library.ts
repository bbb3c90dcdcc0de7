import { existsSync, readdirSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import assets from "../../files/load-assets.cjs";
import { readText } from "../../files/read.js";
import { suggest } from "../../nearest.js";
import type { Refuse } from "../../validation.js";
import { YamlFile } from "./yaml-file.js";

type Shelf = "rules" | "schemas";

const YAML = /\.ya?ml$/;

/** Finds rules and schemas: beside the project's config, then under `GATE_HOME`, then among the built-ins. */
export class Library {
  readonly folders: readonly string[];
  /** Every path whose content, or absence, has had a say. A cached verdict holds while none of them changes. */
  readonly inputs = new Set<string>();
  readonly #files = new Map<string, YamlFile>();

  constructor(projectFolder: string) {
    this.folders = [projectFolder, process.env.GATE_HOME ?? ""].filter(Boolean);
  }

  names(shelf: Shelf): string[] {
    const own = this.folders.flatMap((folder) =>
      existsSync(join(folder, shelf)) ? readdirSync(join(folder, shelf)) : [],
    );
    const files = [...own, ...Object.keys(assets.shelf(shelf))].filter((file) => YAML.test(file));
    return [...new Set(files.map((file) => file.replace(YAML, "")))].sort();
  }

  /** The first of these relative paths that exists in one of the folders. */
  locate(names: readonly string[]): string | undefined {
    const candidates = this.folders.flatMap((folder) => names.map((name) => resolve(folder, name)));
    for (const path of candidates) this.inputs.add(path);
    return candidates.find(existsSync);
  }

  /** `refuse` blames the place that asks for the name. */
  open(shelf: Shelf, name: string, refuse: Refuse): YamlFile {
    const key = `${shelf}/${name}.yaml`;
    let file = this.#files.get(key);
    if (file) return file;
    const path = this.locate([key, `${shelf}/${name}.yml`]);
    const builtIn = assets.shelf(shelf)[`${name}.yaml`];
    if (path) file = openYaml(path);
    else if (builtIn) file = new YamlFile(`guiderail/${key}`, builtIn);
    else return refuse(`unknown ${shelf.slice(0, -1)} "${name}". ${suggest(name, this.names(shelf))}`);
    this.#files.set(key, file);
    return file;
  }
}

export function openYaml(path: string): YamlFile {
  return new YamlFile(shortPath(path), readText(path));
}

/** For messages: relative to the working folder if it is inside. */
export function shortPath(path: string): string {
  const short = relative(process.cwd(), path);
  return short.startsWith("..") ? path : short;
}
