// Compares `valid-syntax` with CPython's `compile`: npm run bench:syntax -- [python] [damaged files] [seed]
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { python } from "../src/languages/python/index.js";
import { splitLines } from "../src/languages/source.js";

interface Sample {
  name: string;
  source: string;
  error: string | null;
}

const [interpreter = "python3", count = "2000", seed = "1"] = process.argv.slice(2);

function syntaxError(source: string): string | undefined {
  let found: string | undefined;
  const reader = python.read({
    onSyntaxError({ start, values }) {
      const { line } = reader.source.position(start);
      found = `${values?.reason} (line ${line}: ${reader.source.lines[line - 1]?.trim()})`;
    },
  });
  for (const line of splitLines(source)) reader.line(line);
  reader.end();
  return found;
}

async function compare(title: string, args: string[]): Promise<void> {
  const script = fileURLToPath(new URL("damage.py", import.meta.url));
  const child = spawn(interpreter, [script, ...args], { stdio: ["ignore", "pipe", "inherit"] });
  let [total, invalid, agreed] = [0, 0, 0];
  for await (const line of createInterface({ input: child.stdout })) {
    const { name, source, error } = JSON.parse(line) as Sample;
    const ours = syntaxError(source);
    total++;
    if (error) invalid++;
    if (Boolean(ours) === Boolean(error)) agreed++;
    else console.log(`  ${name}: ${error ? `only CPython rejects: ${error}` : `only Guiderail rejects: ${ours}`}`);
  }
  if (total === 0) throw new Error(`${interpreter} gave no files`);
  console.log(`${title}: agreed on ${agreed} of ${total} files; CPython rejects ${invalid}`);
}

await compare("standard library", ["whole"]);
await compare("damaged at random", [count, seed]);
