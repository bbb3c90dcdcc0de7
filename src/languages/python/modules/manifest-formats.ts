// Reads each kind of file in which a Python project declares its packages.
import { parse, TomlError } from "smol-toml";

export interface Manifest {
  /** The project's own name, which its extras and its lock file may list as if it were another package. */
  name?: string;
  /** Each starts with a distribution's name, which extras or a version may follow. */
  requirements: readonly string[];
  /** Other requirements files that it takes in, by their paths from its folder. */
  includes?: readonly string[];
  /** Folders in which the project keeps its own packages. */
  sourceFolders?: readonly string[];
  /** It is the project's list of packages, and not only settings for tools. */
  declares: boolean;
  /** The manifest is a lock file, so it also lists all that its packages depend on. */
  isLock?: boolean;
  /** Some of its packages are worked out by code. */
  isComputed?: boolean;
  problem?: { line: number; reason: string };
}

type Reader = (text: string) => Manifest;

const REQUIREMENT = /^[A-Za-z0-9][\w.-]*\s*(?:\[[^\]]*\]\s*)?(?:$|[;@(]|--|[<>]|[=!~]=)/;

export function readerOf(filename: string): Reader | undefined {
  if (/(?:^|[-_.])requirements.*\.(?:txt|in|lock)$/.test(filename)) return readRequirements;
  if (/^(?:poetry|uv|pdm)\.lock$|^pylock\..*toml$/.test(filename)) return readTomlLock;
  if (/^environment.*\.ya?ml$/.test(filename)) return readCondaEnvironment;
  return BY_NAME.get(filename);
}

const BY_NAME = new Map<string, Reader>([
  ["pyproject.toml", (text) => readToml(text, readPyproject)],
  ["Pipfile", (text) => readToml(text, readPipfile)],
  ["Pipfile.lock", readPipfileLock],
  ["setup.cfg", readSetupConfig],
  ["setup.py", readSetupScript],
]);

export function readRequirements(text: string): Manifest {
  const requirements: string[] = [];
  const includes: string[] = [];
  let isContinued = false;
  for (const [index, written] of linesOf(text).entries()) {
    const line = written.replace(/(?:^|\s)#.*|\\$/, "").trim();
    const isStart = !isContinued;
    isContinued = written.endsWith("\\");
    if (!isStart || line === "") continue;
    const included = /^(?:-r|--requirement)[\s=]*(.+)/.exec(line)?.[1];
    if (included) includes.push(included);
    else if (REQUIREMENT.test(line)) requirements.push(line);
    else if (/^(?:-e|--editable|\.|\$\{)|^[^-\s]\S*[/\\]/.test(line)) requirements.push(nameInLocation(line));
    else if (!line.startsWith("-"))
      return broken(index + 1, 'this is not a requirement. Write one package a line, as in "requests>=2"');
  }
  return { requirements, includes, declares: true };
}

/** The best guess at the name of a package that is given by a URL or a path. */
function nameInLocation(line: string): string {
  return (/egg=([\w.-]+)/.exec(line) ?? /([\w-]+)(?:\.git|\.zip)?(?:@[^/]*)?\/?$/.exec(line))?.[1] ?? "local";
}

function readToml(text: string, read: (document: unknown) => Manifest): Manifest {
  try {
    return read(parse(text, { integersAsBigInt: "asNeeded" }));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.replace(/^Invalid TOML document: |\n.*/gs, "");
    return broken(error.line, `this is not valid TOML (${reason}). Correct it`);
  }
}

function readPyproject(document: unknown): Manifest {
  const at = (path: string): unknown[] => valuesAt(document, path.split("."));
  const texts = (...paths: string[]): string[] => paths.flatMap(at).flatMap(textsIn);
  const tables = ["dependencies", "dev-dependencies", "group.*.dependencies"].map((key) => `tool.poetry.${key}`);
  const includes = texts("tool.setuptools.dynamic.dependencies", "tool.setuptools.dynamic.optional-dependencies");
  return {
    name: texts("project.name", "tool.poetry.name")[0],
    requirements: [
      ...texts("project.dependencies", "project.optional-dependencies", "dependency-groups", "build-system.requires"),
      ...texts("tool.*.dev-dependencies").filter((text) => REQUIREMENT.test(text) && !/^\d/.test(text)),
      ...texts("tool.hatch.envs.*.dependencies", "tool.hatch.envs.*.extra-dependencies"),
      ...[...tables, "tool.pixi.dependencies", "tool.pixi.pypi-dependencies"].flatMap(at).flatMap(requirementsInTable),
    ],
    includes,
    sourceFolders: texts(
      "tool.setuptools.package-dir",
      "tool.setuptools.packages.find.where",
      "tool.poetry.packages.*.from",
      "tool.pytest.ini_options.pythonpath",
      "tool.maturin.python-source",
    ),
    declares: ["project", "tool.poetry", "dependency-groups"].flatMap(at).length > 0,
    isComputed: texts("project.dynamic").includes("dependencies") && !includes.length && !at("tool.poetry").length,
  };
}

function readPipfile(document: unknown): Manifest {
  const groups = Object.entries(Object(document)).filter(
    ([name]) => !/^(?:source|requires|scripts|pipenv)$/.test(name),
  );
  return { requirements: groups.flatMap(([, table]) => requirementsInTable(table)), declares: true };
}

function requirementsInTable(table: unknown): string[] {
  const entries = Object.entries(Object(table)).filter(([name]) => name !== "python");
  return entries.map(([name, value]) => (Object(value).extras ? `${name}[extras]` : name));
}

/** A lock file can be megabytes long, so only its names are looked for. */
function readTomlLock(text: string): Manifest {
  return { requirements: text.match(/(?<=^name = ")[^"]+/gm) ?? [], declares: true, isLock: true };
}

function readPipfileLock(text: string): Manifest {
  return { requirements: text.match(/(?<=")[\w.-]+(?=":\s*\{)/g) ?? [], declares: true, isLock: true };
}

function readCondaEnvironment(text: string): Manifest {
  const items = [...text.matchAll(/^[ \t]*-[ \t]+["']?(?:[\w-]+::)?([^\r\n"'#]+)/gm)].map(([, item = ""]) =>
    item.trim(),
  );
  const declares = /^dependencies:/m.test(text);
  return {
    requirements: declares ? items : [],
    includes: items.flatMap((item) => /^-r\s*(?:file:)?(.+)/.exec(item)?.[1] ?? []),
    declares,
    isComputed: /^dependencies:\s*\[/m.test(text),
  };
}

function readSetupConfig(text: string): Manifest {
  const requirements: string[] = [];
  const includes: string[] = [];
  let [section, key, declares] = ["", "", false];
  for (const line of linesOf(text)) {
    section = /^\[(.*)\]/.exec(line)?.[1] ?? section;
    const setting = /^([\w.-]+)\s*[=:](.*)/.exec(line);
    key = setting?.[1] ?? key;
    if (section !== "options.extras_require" && !(section === "options" && /_requires?$/.test(key))) continue;
    declares ||= key === "install_requires";
    const value = (setting?.[2] ?? line).trim();
    if (value.startsWith("file:")) includes.push(...(value.slice("file:".length).match(/[^\s,]+/g) ?? []));
    else requirements.push(...value.split(";").map((part) => part.trim()));
  }
  return { requirements, includes, declares };
}

/** The script is never run, so each string in it that could be a requirement is taken for one. */
function readSetupScript(text: string): Manifest {
  const strings = [...text.matchAll(/"([^"\n]*)"|'([^'\n]*)'/g)].map((found) => found[1] ?? found[2] ?? "");
  const declares = /install_requires\s*=\s*\[\s*["'#\]]/i.test(text);
  return {
    requirements: strings.filter((string) => REQUIREMENT.test(string)),
    declares,
    isComputed: !declares && text.includes("install_requires"),
  };
}

/** The values at a path of keys, in which `*` is every key. */
function valuesAt(value: unknown, [key, ...rest]: readonly string[]): unknown[] {
  if (key === undefined) return value === undefined ? [] : [value];
  if (typeof value !== "object" || value === null) return [];
  return (key === "*" ? Object.values(value) : [Object(value)[key]]).flatMap((inner) => valuesAt(inner, rest));
}

function textsIn(value: unknown): string[] {
  return typeof value === "string" ? [value] : Object.values(Object(value)).flatMap(textsIn);
}

function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

function broken(line: number, reason: string): Manifest {
  return { requirements: [], declares: false, problem: { line, reason } };
}
