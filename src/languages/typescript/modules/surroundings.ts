import type { Project } from "../../project.js";
import { installedFolder } from "./installed.js";
import { type JsonObject, objectIn, readJson, textsIn } from "./json-file.js";
import { isAliased, mappedPaths, mappingsIn, type PathMappings } from "./path-mappings.js";
import { matchStar, typesPackageOf } from "./specifier.js";
import { workspaceNames } from "./workspaces.js";

const DEPENDENCY_FIELDS = [
  "dependencies",
  "devDependencies",
  "peerDependencies",
  "peerDependenciesMeta",
  "optionalDependencies",
];
const ALIAS_FIELDS = ["imports", "browser", "alias", "_moduleAliases", "react-native"];
const LOCK_FILE = /^(?:package-lock\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lock)$/;
/** Tools whose settings can give a module another name. They are code, so they are only searched for that name. */
const TOOL_CONFIG =
  /^(?:.+\.conf(?:ig)?(?:\..+)?\.[cm]?[jt]s(?:on)?|webpack\..+|\.babelrc.*|deno\.jsonc?|import_?map\.json)$/;
const SETS_ALIASES = /alias|moduleNameMapper|externals?\b|remotes|virtual|resolveId|"imports"/i;
const TEST_FILE = /(?:^|[\\/])(?:tests?|__tests__|benchmarks?)[\\/]|\.(?:test|spec|bench)[.-]/;
const TEST_RUNNER = /(?<![\w-])(?:vitest|jest|mocha)(?![\w.-])/;
const TYPE_FOLDERS = ["", "src", "types", "typings", "@types", "src/types", "src/typings", "src/@types"];

/**
 * What the manifests and settings around a piece of code say about its imports. Each is read when it is first needed,
 * and any method may throw `UnusableManifest`.
 */
export class Surroundings {
  #manifests: { folder: string; manifest: JsonObject }[] | undefined;
  #mappings: PathMappings[] | undefined;
  #workspaces: string[] | undefined;
  #ambient: string[] | undefined;
  readonly #entries = new Map<string, readonly string[]>();

  constructor(readonly project: Project) {}

  /** The manifests in the folders around the file, with the nearest first. */
  get manifests(): readonly { folder: string; manifest: JsonObject }[] {
    this.#manifests ??= this.project.folders.flatMap((folder) => {
      const manifest = readJson(this.project, this.project.path.join(folder, "package.json"));
      return manifest ? [{ folder, manifest }] : [];
    });
    return this.#manifests;
  }

  get mappings(): readonly PathMappings[] {
    this.#mappings ??= this.project.folders.flatMap((folder) => mappingsIn(this.project, folder, this.list(folder)));
    return this.#mappings;
  }

  list(folder: string): readonly string[] {
    const entries = this.#entries.get(folder) ?? this.project.list(folder);
    this.#entries.set(folder, entries);
    return entries;
  }

  dependencies(): [name: string, version: unknown][] {
    return this.manifests.flatMap(({ manifest }) =>
      DEPENDENCY_FIELDS.flatMap((field) => Object.entries(objectIn(manifest[field]))),
    );
  }

  /** Whether a package is declared, locked or installed. The cheapest questions come first. */
  hasPackage(name: string): boolean {
    const { project } = this;
    const names = [name, typesPackageOf(name)];
    const isNamedIn = (manifest: JsonObject): boolean =>
      DEPENDENCY_FIELDS.some((field) => names.some((one) => Object.hasOwn(objectIn(manifest[field]), one))) ||
      textsIn(manifest.bundleDependencies ?? manifest.bundledDependencies).includes(name);
    return (
      this.manifests.some(({ manifest }) => isNamedIn(manifest)) ||
      names.some((one) => project.installs().has(one)) ||
      names.some((one) => installedFolder(project, one, project.folders[0] as string)) ||
      this.isOwnPackage(name) ||
      this.#someFile(LOCK_FILE, lockedNames, name)
    );
  }

  /** Whether a package is made in this project, so that its built files may be missing or out of date. */
  isOwnPackage(name: string): boolean {
    if (this.manifests.some(({ manifest }) => manifest.name === name)) return true;
    if (this.dependencies().some(([one, version]) => one === name && /^(?:workspace|file|link):/.test(`${version}`)))
      return true;
    this.#workspaces ??= this.project.folders.flatMap((folder) =>
      workspaceNames(this.project, folder, this.manifests.find((one) => one.folder === folder)?.manifest ?? {}),
    );
    return this.#workspaces.includes(name);
  }

  /**
   * Whether the code is a test in a part of a monorepo whose root, where the tools for tests are declared, is not there
   * to be read. Such a part names its folder in the repository, or runs a tool for tests that it does not declare.
   */
  mayUseUnseenTools(): boolean {
    const { file, path } = this.project;
    const outermost = this.manifests.at(-1);
    if (!outermost || file === undefined || !TEST_FILE.test(path.relative(outermost.folder, file))) return false;
    // The top of a repository has no root above it.
    if (this.project.kindOf(path.join(outermost.folder, ".git"))) return false;
    const { repository, scripts } = outermost.manifest;
    const runner = TEST_RUNNER.exec(textsIn(Object.values(objectIn(scripts))).join(" "))?.[0];
    return objectIn(repository).directory !== undefined || (runner !== undefined && !this.hasPackage(runner));
  }

  /** Whether a `tsconfig.json` may lead the specifier to a file of the project. */
  isMapped(specifier: string): boolean {
    const { path } = this.project;
    const [first = ""] = specifier.split("/");
    return this.mappings.some(
      (mappings) =>
        isAliased(mappings, specifier) ||
        (mappings.baseUrl !== undefined && this.#holds(mappings.baseUrl, first)) ||
        mappedPaths(this.project, mappings, first).some((to) => this.#holds(path.dirname(to), path.basename(to))),
    );
  }

  /** Whether a bundler may take a name for something else than the package of that name. */
  mayBeAlias(name: string): boolean {
    const names = [name, name.split("/")[0] as string];
    const isKeyOf = (aliases: unknown): boolean => names.some((one) => Object.hasOwn(objectIn(aliases), one));
    return (
      this.manifests.some(({ manifest }) => ALIAS_FIELDS.some((field) => isKeyOf(manifest[field]))) ||
      names.some((one) => this.#someFile(TOOL_CONFIG, aliasWords, one))
    );
  }

  /** Whether a name is also a folder's at the top of the source, as in `components/Button` or `@utils/date`. */
  isSourceFolder(name: string): boolean {
    const { project } = this;
    const first = name.replace(/^@|\/.*/g, "");
    return this.manifests.some(({ folder }) =>
      ["", "src", "app"].some((source) => project.kindOf(project.path.join(folder, source, first)) === "folder"),
    );
  }

  /** Whether a `declare module` in one of the usual places declares the module, or adds to it. */
  isDeclaredModule(specifier: string): boolean {
    const { project } = this;
    this.#ambient ??= [...project.folders, ...this.#typeFolders()].flatMap((folder) =>
      this.list(folder)
        .flatMap((name) => (name.endsWith(".d.ts") ? [project.path.join(folder, name)] : []))
        .flatMap((file) => project.parsed(file, declaredModules) ?? []),
    );
    return this.#ambient.some((pattern) => matchStar(pattern, specifier) !== undefined);
  }

  #typeFolders(): string[] {
    const { path } = this.project;
    const folders = this.manifests.flatMap(({ folder }) => TYPE_FOLDERS.map((name) => path.join(folder, name)));
    const typeRoots = folders.filter((folder) => /^(?:@?types|typings)$/.test(path.basename(folder)));
    return [...folders, ...typeRoots.flatMap((root) => this.list(root).map((name) => path.join(root, name)))];
  }

  #holds(folder: string, stem: string): boolean {
    return this.list(folder).some((name) => name === stem || name.startsWith(`${stem}.`));
  }

  /** A file whose text cannot be had may hold any word. */
  #someFile(names: RegExp, parse: (text: string) => ReadonlySet<string>, word: string): boolean {
    const { project } = this;
    return project.folders.some((folder) =>
      this.list(folder).some((name) => {
        const words = names.test(name) ? project.parsed(project.path.join(folder, name), parse) : undefined;
        return words === "unknown" || words?.has(word);
      }),
    );
  }
}

/** Every lock file writes a package as `node_modules/name"`, `name@version`, `/name/1.0.0` or `"name": {`. */
function lockedNames(text: string): ReadonlySet<string> {
  const entry = /(?:node_modules\/|[{,] ?"|^[ \t]*["']?\/?)((?:@[\w.-]+\/)?[\w.-]+)(?:@|\/\d|"\s*:\s*[{[])/gm;
  return new Set(Array.from(text.matchAll(entry), ([, name]) => name as string));
}

function aliasWords(text: string): ReadonlySet<string> {
  return new Set(SETS_ALIASES.test(text) ? text.match(/@[\w.-]+\/[\w.-]+|@?[\w-]+(?:\.js)?/g) : []);
}

function declaredModules(text: string): string[] {
  return Array.from(text.matchAll(/\bdeclare\s+module\s+["']([^"'\n]+)/g), ([, name]) => name as string);
}
