// Speed, as ratios measured in one run: npm run bench -- [ANSWERS.jsonl] [--only overhead,reparsing,flat,growth,style]
import { parseArgs } from "node:util";
import { flatCost, syntheticAnswer } from "./flat-cost.js";
import { growth } from "./growth.js";
import { overhead } from "./overhead.js";
import { againstReparsing } from "./reparsing.js";
import { styleSpeed } from "./style-speed.js";
import { readAnswers } from "./support.js";

const {
  values,
  positionals: [file],
} = parseArgs({ options: { only: { type: "string" } }, allowPositionals: true });

const parts: Record<string, () => unknown> = {
  overhead: () =>
    file
      ? overhead(
          readAnswers(file).map(({ answer }) => answer),
          "real",
        )
      : overhead(Array(200).fill(syntheticAnswer(50)), "synthetic"),
  reparsing: againstReparsing,
  flat: () => flatCost("python").then(() => flatCost("typescript")),
  growth,
  style: () => styleSpeed(process.env.PYTHON ?? "python3"),
};
for (const [name, part] of Object.entries(parts)) if (values.only?.split(",").includes(name) ?? true) await part();
