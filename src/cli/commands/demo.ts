import { scriptedProvider } from "../../../adapters/testing/index.js";
import { createGuide } from "../../node/create-guide.js";
import { connect } from "../endpoint.js";
import { showAnswer } from "../show-answer.js";
import { type ExitCode, note } from "../terminal.js";

const PROMPT = "Write a Python function that reads key=value settings.";

const FLAWED = `Here is a small settings reader:

\`\`\`python
def read_settings(lines, settings={}):
    for line in lines:
        key, _, value = line.partition("=")
        try:
            settings[key.strip()] = eval(value)
        except:
            continue
    return settings
\`\`\`

Values can be numbers, strings or lists.
`;

const MEND = `\`\`\`python
import ast
settings[key.strip()] = ast.literal_eval(value)
\`\`\`
`;

export async function run({ format }: { format: "text" | "json" }): Promise<ExitCode> {
  note("This demo is scripted: a local server plays a fixed answer and a fixed mend, and no model is called.");
  note("The OpenAI SDK, the gate, the scores and the repairs are real.\n");
  note(`> ${PROMPT}\n`);
  const provider = await scriptedProvider([FLAWED, MEND], { delayMs: process.stderr.isTTY ? 25 : 0 });
  try {
    const ask = await connect({ model: "scripted", api: "openai", baseUrl: provider.baseURL }, { key: "none" });
    return await showAnswer(ask, PROMPT, await createGuide({ schema: "recommended" }), format);
  } finally {
    await provider.close();
  }
}
