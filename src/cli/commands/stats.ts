import { nodeHost } from "../../node/host.js";
import { LEVELS, MIN_SAMPLES } from "../../style/calibration.js";
import { rateOf } from "../../style/idiom-rates.js";
import { loadModel } from "../../style/load-model.js";
import type { ModelFile } from "../../style/model-file.js";
import { readRow } from "../../style/table.js";
import { jsonLine, plural } from "../../terminal-text.js";
import { sayTable } from "../table.js";
import { EXIT, type ExitCode, say } from "../terminal.js";

const IDIOMS_SHOWN = 12;

export function run(path: string, { format }: { format: string }): ExitCode {
  const { version, order, languages } = loadModel(nodeHost, path).file as ModelFile;
  for (const [language, counts] of Object.entries(languages)) {
    const { files, statements, idioms, calibration } = counts;
    const sizes = LEVELS.filter((level) => counts[level]).map((level) => {
      const rows = Object.values(counts[level] ?? {});
      return [
        level,
        { contexts: rows.length, transitions: rows.reduce((sum, row) => sum + Object.keys(readRow(row)).length, 0) },
      ] as const;
    });
    const calibrated = calibration.samples >= MIN_SAMPLES;
    if (format === "json") {
      process.stdout.write(
        jsonLine({
          language,
          version,
          order,
          files,
          statements,
          calibrated,
          levels: Object.fromEntries(sizes),
          idioms,
        }),
      );
      continue;
    }
    say(
      `${language}: ${plural(statements, "statement")} in ${plural(files, "file")}; order ${order}, format version ${version}`,
    );
    for (const [level, { contexts, transitions }] of sizes)
      say(`  ${level}: ${plural(transitions, "transition")} from ${plural(contexts, "context")}`);
    say(
      `  ${calibrated ? "calibrated on" : "too small to calibrate:"} ${plural(calibration.samples, "held-out function")}\n`,
    );
    const common = Object.entries(idioms)
      .sort((a, b) => b[1] - a[1])
      .slice(0, IDIOMS_SHOWN);
    sayTable(
      [
        ["IDIOM", "USES", "IN 1,000 STATEMENTS"],
        ...common.map(([name, uses]) => [name, uses, rateOf(counts, name).toFixed(1)]),
      ],
      "  ",
    );
  }
  return EXIT.passed;
}
