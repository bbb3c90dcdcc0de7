import type { Project } from "../../project.js";

// The globals that a project gives to all its files. Its files are only searched for words, so a broken one does no harm.

/** Where declaration files are usually kept, from each folder above the code. */
const DECLARATION_FOLDERS = ["", "src", "types", "typings", "@types", "src/types", "src/typings", "src/@types"];
const MOST_FILES = 200;
const DECLARATION_FILE = /\.d\.[cm]?ts$|^globals?\.ts$/;
/** Linters list globals, bundlers replace them, and test runners set them up. */
const CONFIG_FILE =
  /^(?:\.eslintrc|\.jshintrc|biome\.json|(?:eslint|vite|vitest|webpack|rollup|rspack|tsup|jest)\.(?:config|setup)\.)/;
/** With one of these packages, any name may be a global or be imported by the build. */
const SUPPLIES_NAMES =
  /"(?:nuxt3?|nitro(?:pack)?|wxt|unplugin-auto-import|unimport|meteor-node-stubs|sails|sst|zx|detox|codeceptjs|@wdio\/[\w-]+|@cloudflare\/workers-types|@types\/(?:google-apps-script|p5|office-js|screeps))"\s*:/;
/** These declare global types in more files than are read here. */
const SUPPLIES_TYPES = /"(?:wrangler|@webgpu\/types|@figma\/[\w-]+|@types\/(?:webxr|w3c-|web-|wicg-|dom-)[\w-]*)"\s*:/;

const captured = (text: string, pattern: RegExp): Set<string> =>
  new Set([...text.matchAll(pattern)].map((match) => (match[1] ?? match[2]) as string));

function readDeclarations(text: string): Set<string> {
  const isModule = /^(?:import|export)\b/m.test(text);
  const from = isModule ? text.search(/\bdeclare\s+global\b/) : 0;
  const declared = /\b(?:var|let|const|function|class|namespace|enum|interface|type)\s+(?=([\w$]+))/g;
  return from < 0 ? captured(text, /^export as namespace ([\w$]+)/gm) : captured(text.slice(from), declared);
}

function readConfig(text: string): Set<string> {
  return captured(text, /(?<![\w$])([\w$]+)(?=["']?\s*:|["']\s*[,\]])|\bglobal(?:This)?\.([\w$]+)/g);
}

function readManifest(text: string): { names: boolean; types: boolean; typePackages: string[] } {
  const typePackages = [...captured(text, /"(@types\/[\w.-]+)"\s*:/g)];
  return { names: SUPPLIES_NAMES.test(text), types: SUPPLIES_TYPES.test(text), typePackages };
}

/**
 * Reads the project's declarations and configs, and gives a test of whether they may supply a name. The files that the
 * code imports are read too, since any of them may have a `declare global`.
 */
export function ambientNames(
  project: Project,
  imported: readonly string[],
): (name: string, asType: boolean) => boolean {
  const { path } = project;
  const sets: (Set<string> | "unknown" | undefined)[] = [];
  let hasAnyType = false;
  const read = (folder: string, wanted: RegExp, parse: typeof readConfig): void => {
    for (const name of project.list(folder))
      if (wanted.test(name) && sets.length < MOST_FILES) sets.push(project.parsed(path.join(folder, name), parse));
  };
  for (const folder of project.folders) {
    const manifest = project.parsed(path.join(folder, "package.json"), readManifest);
    if (typeof manifest === "object") {
      if (manifest.names) return () => true;
      hasAnyType ||= manifest.types;
      for (const name of manifest.typePackages) {
        const declared = project.parsed(path.join(folder, "node_modules", name, "index.d.ts"), readDeclarations);
        // One that is not installed is taken to declare its own name, as `@types/chrome` does.
        sets.push(declared instanceof Set ? declared : new Set([name.split(/[/.]/)[1] as string]));
      }
    }
    read(folder, CONFIG_FILE, readConfig);
    for (const inner of DECLARATION_FOLDERS) read(path.join(folder, inner), DECLARATION_FILE, readDeclarations);
  }
  const [own] = project.file === undefined ? [] : project.folders;
  for (const specifier of imported.slice(0, MOST_FILES)) {
    if (own === undefined || !specifier.startsWith(".")) continue;
    const stem = path.join(own, specifier.replace(/\.[jt]s$/, ""));
    const file = [".ts", ".d.ts"].map((ending) => stem + ending).find((one) => project.kindOf(one) === "file");
    const declared = file === undefined ? undefined : project.parsed(file, readDeclarations);
    if (declared instanceof Set) sets.push(declared);
  }
  return (name, asType) => (asType && hasAnyType) || sets.some((set) => set === "unknown" || set?.has(name));
}

/** Whether the code lies beside a page or among a site's assets, so that a script tag probably loads it. */
export function isAmongPages(project: Project): boolean {
  const { file, folders, path } = project;
  if (file === undefined) return false;
  const isAssets = (folder: string): boolean =>
    /^(?:static|public|assets|www|wwwroot)$/.test(path.relative(path.dirname(folder), folder));
  return (
    folders.slice(0, -1).some(isAssets) ||
    folders.slice(0, 2).some((folder) => project.list(folder).some((name) => /\.html?$/i.test(name)))
  );
}
