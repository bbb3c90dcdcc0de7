// Speed, as ratios measured in one run: npm run bench -- [ANSWERS.jsonl] [--only overhead,reparsing,flat,growth,style,regex]
// The overhead part also takes --schema NAME, --sdk openai|anthropic, and --delay MILLISECONDS between chunks.
import { parseArgs } from "node:util";
import { flatCost, syntheticAnswer } from "./flat-cost.js";
import { growth } from "./growth.js";
import { overhead } from "./overhead.js";
import { regexCost } from "./regex-cost.js";
import { againstReparsing } from "./reparsing.js";
import { styleSpeed } from "./style-speed.js";
import { readAnswers } from "./support.js";

const {
  values,
  positionals: [file],
} = parseArgs({
  options: {
    only: { type: "string" },
    schema: { type: "string", default: "recommended" },
    sdk: { type: "string", default: "openai" },
    delay: { type: "string", default: "0" },
  },
  allowPositionals: true,
});

const options = { schema: values.schema, sdk: values.sdk, delayMs: Number(values.delay) };
const parts: Record<string, () => unknown> = {
  overhead: () =>
    file
      ? overhead(
          readAnswers(file).map(({ answer }) => answer),
          "real",
          options,
        )
      : overhead(Array(200).fill(syntheticAnswer(50)), "synthetic", options),
  reparsing: againstReparsing,
  flat: () => flatCost("python").then(() => flatCost("typescript")),
  growth,
  style: () => styleSpeed(process.env.PYTHON ?? "python3"),
  regex: () => regexCost(file ? readAnswers(file).map(({ answer }) => answer) : Array(20).fill(syntheticAnswer(50))),
};
for (const [name, part] of Object.entries(parts)) if (values.only?.split(",").includes(name) ?? true) await part();
