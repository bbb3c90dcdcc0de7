import { groupBy } from "../../../group-by.js";
import type { FaultFix } from "../../fixer.js";
import type { Span } from "../../source.js";
import { analyse } from "../scope/analysis.js";
import { moduleStyleOf } from "../scope/module-style.js";
import { nameOf } from "../shapes.js";
import type { Located, Script } from "./script.js";
import { namesIn } from "./variables.js";

/** Node's modules, each with the members that show that a variable of its name is the module. */
const MODULES: ReadonlyMap<string, RegExp> = new Map([
  ["path", /^(?:join|resolve|dirname|basename|extname|relative|isAbsolute|parse|sep|posix|win32|delimiter)$/],
  // `fs.readFile` may as well be from `fs/promises`.
  ["fs", /^(?:\w+Sync|create(?:Read|Write)Stream|promises|constants)$/],
  ["os", /^(?:homedir|tmpdir|hostname|cpus|platform|arch|totalmem|freemem|userInfo|networkInterfaces|EOL)$/],
  ["util", /^(?:promisify|inspect|inherits|parseArgs|isDeepStrictEqual)$/],
  ["http", /^(?:createServer|Server|Agent|STATUS_CODES)$/],
  ["https", /^(?:createServer|Server|Agent|get|request)$/],
  ["net", /^(?:createServer|createConnection|Socket|isIP(?:v[46])?)$/],
  ["zlib", /^(?:(?:gzip|gunzip|deflate|inflate)(?:Sync)?|create[A-Z]\w+)$/],
  ["readline", /^(?:emitKeypressEvents|cursorTo|clearLine)$/],
  ["child_process", /^(?:exec|execFile|spawn|fork)(?:Sync)?$/],
]);

/** The functions and classes that are seldom from anywhere else. */
const MEMBERS: Readonly<Record<string, string>> = {
  fs: `readFileSync writeFileSync appendFileSync existsSync mkdirSync mkdtempSync readdirSync statSync unlinkSync rmSync
    renameSync copyFileSync createReadStream createWriteStream`,
  path: "dirname basename extname",
  os: "homedir tmpdir",
  crypto: "randomUUID randomBytes createHash createHmac createCipheriv createDecipheriv timingSafeEqual scryptSync",
  child_process: "execSync execFileSync spawnSync execFile",
  url: "fileURLToPath pathToFileURL",
  util: "promisify isDeepStrictEqual",
  module: "createRequire",
  async_hooks: "AsyncLocalStorage",
};

/** Imports Node's built-ins in the way that the file imports. A script that does not show its way gets no fix. */
export function fixMissingImports(script: Script, faults: readonly Span[]): FaultFix[] {
  const { code, file, filename, typed } = script;
  const analysis = analyse(file);
  const shown = analysis && moduleStyleOf(analysis, filename);
  const style = shown === "script" && typed ? "esm" : shown;
  if (style !== "esm" && style !== "commonjs") return [];
  const names = namesIn(script);
  const found = faults.flatMap((fault) => {
    const name = code.slice(fault.start, fault.end);
    const module = sourceOf(name, names.get(name) ?? []);
    return module ? [{ fault, name, module }] : [];
  });

  const [, quote = '"', semicolon = ";"] = /(?:\bfrom |\bimport |\brequire\()(["'])[^"'\n]+\1\)?(;?)/.exec(code) ?? [];
  // The members of one module make one fix, so that they share a statement.
  const groups = groupBy(found, ({ name, module }) => (name === module ? name : `{${module}}`));
  return [...groups.values()].map((group) => {
    const { name, module } = group[0] as (typeof found)[number];
    const members = `{ ${group
      .map((one) => one.name)
      .sort()
      .join(", ")} }`;
    const from = `${quote}node:${module}${quote}`;
    // TypeScript takes a default import of these modules only under `esModuleInterop`.
    const whole = typed && style === "esm" ? `* as ${name}` : name;
    const bound = name === module ? whole : members;
    const statement = style === "esm" ? `import ${bound} from ${from}` : `const ${bound} = require(${from})`;
    return { faults: group.map(({ fault }) => fault), change: { edits: [], imports: [statement + semicolon] } };
  });
}

/** Gives nothing unless every mention of the name points to the same module. */
function sourceOf(name: string, mentions: readonly Located[]): string | undefined {
  const members = MODULES.get(name);
  if (members) {
    const isMember = ({ key, parent }: Located): boolean =>
      key === "object" && members.test(nameOf(parent?.node) ?? "");
    return mentions.every(isMember) ? name : undefined;
  }
  if (!mentions.every(({ key }) => key === "callee")) return undefined;
  return Object.keys(MEMBERS).find((module) => MEMBERS[module]?.split(/\s+/).includes(name));
}
