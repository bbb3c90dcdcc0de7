import { GuideError } from "../../errors.js";
import { nodeHost } from "../../node/host.js";
import { differences } from "../../style/idiom-rates.js";
import { loadModel } from "../../style/load-model.js";
import type { ModelFile } from "../../style/model-file.js";
import { jsonLine } from "../../terminal-text.js";
import { sayTable } from "../table.js";
import { EXIT, type ExitCode, say } from "../terminal.js";

export function run(pathA: string, pathB: string, { topK, format }: { topK: number; format: string }): ExitCode {
  const [first, second] = [pathA, pathB].map((path) => (loadModel(nodeHost, path).file as ModelFile).languages);
  const shared = Object.entries(first ?? {}).flatMap(([language, a]) =>
    second?.[language] ? [{ language, a, b: second[language] }] : [],
  );
  if (shared.length === 0)
    throw new GuideError(
      "input",
      `${pathA} and ${pathB} have no language in common. Compare models of the same language.`,
    );
  for (const { language, a, b } of shared) {
    const rows = differences(a, b).slice(0, topK);
    if (format === "json") {
      for (const row of rows) process.stdout.write(jsonLine({ language, ...row }));
    } else {
      say(`${language}: uses in 1,000 statements`);
      sayTable([["IDIOM", pathA, pathB], ...rows.map((row) => [row.idiom, row.a.toFixed(1), row.b.toFixed(1)])], "  ");
    }
  }
  return EXIT.passed;
}
