import assets from "../../files/load-assets.cjs";
import type { Host } from "../../host/host.js";
import { suggest } from "../../nearest.js";
import type { Refuse } from "../../validation.js";
import type { Given } from "./given.js";
import { YamlFile } from "./yaml-file.js";

type Shelf = "rules" | "schemas";

const YAML = /\.ya?ml$/;

/** Finds rules and schemas: among the caller's values, beside the project's config, then under `GATE_HOME`, then among the built-ins. */
export class Library {
  readonly folders: readonly string[];
  /** Every path whose content, or absence, affected the rules. A cached verdict holds while none of them changes. */
  readonly inputs = new Set<string>();
  readonly #files = new Map<string, YamlFile>();

  constructor(
    readonly host: Host,
    projectFolder: string,
    readonly values: Given = {},
  ) {
    for (const [id, file] of values.rules ?? []) this.#files.set(`rules/${id}.yaml`, file);
    this.folders = [projectFolder, host.env("GATE_HOME") ?? ""].filter(Boolean);
  }

  names(shelf: Shelf): string[] {
    const { host } = this;
    const own = this.folders
      .map((folder) => host.path.join(folder, shelf))
      .flatMap((folder) => (host.files.exists(folder) ? host.files.list(folder) : []));
    const files = [...own, ...Object.keys(assets.shelf(shelf))].filter((file) => YAML.test(file));
    const given = (shelf === "rules" && this.values.rules?.keys()) || [];
    return [...new Set([...given, ...files.map((file) => file.replace(YAML, ""))])].sort();
  }

  /** The first of these relative paths that exists in one of the folders. */
  locate(names: readonly string[]): string | undefined {
    const candidates = this.folders.flatMap((folder) => names.map((name) => this.host.path.resolve(folder, name)));
    for (const path of candidates) this.inputs.add(path);
    return candidates.find((path) => this.host.files.exists(path));
  }

  /** `refuse` blames the place that asks for the name. */
  open(shelf: Shelf, name: string, refuse: Refuse): YamlFile {
    const key = `${shelf}/${name}.yaml`;
    let file = this.#files.get(key);
    if (file) return file;
    const path = this.locate([key, `${shelf}/${name}.yml`]);
    const builtIn = assets.shelf(shelf)[`${name}.yaml`];
    if (path) file = openYaml(this.host, path);
    else if (builtIn) file = this.openBuiltIn(key, builtIn);
    else return refuse(`unknown ${shelf.slice(0, -1)} "${name}". ${suggest(name, this.names(shelf))}`);
    this.#files.set(key, file);
    return file;
  }

  /** `text` is as the build has left it, which for a rule is without its examples. */
  protected openBuiltIn(key: string, text: string): YamlFile {
    return new YamlFile(`guiderail/${key}`, text, assets.asJson(key));
  }
}

export function openYaml(host: Host, path: string): YamlFile {
  return new YamlFile(shortPath(host, path), host.files.readText(path));
}

/** A path as messages show it, which is relative to the working folder if it is inside that folder. */
export function shortPath(host: Host, path: string): string {
  const short = host.path.relative(host.cwd(), path);
  return short.startsWith("..") ? path : short;
}
