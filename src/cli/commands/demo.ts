import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { scriptedProvider } from "../../../adapters/testing/index.js";
import type { Guide } from "../../guide/guide.js";
import { DEFAULT_LANGUAGE } from "../../languages/index.js";
import { createGuide } from "../../node/create-guide.js";
import { nodeHost } from "../../node/host.js";
import { conventionsOf } from "../../style/conventions.js";
import { loadModel } from "../../style/load-model.js";
import { train } from "../../training/train.js";
import { connect } from "../endpoint.js";
import { showAnswer } from "../show-answer.js";
import { type ExitCode, note } from "../terminal.js";

const PROMPT = "Write a Python function that reads key=value settings.";

/** The code of the project that the answer is for. It writes every string in single quotes. */
const PROJECT = `DEFAULTS = {'host': 'localhost', 'port': '8080', 'level': 'info'}
LEVELS = ('debug', 'info', 'warning', 'error')


def address(settings):
    return settings['host'] + ':' + settings['port']
`;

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
  const guide = await guideForProject();
  note(`> ${PROMPT}\n`);
  const provider = await scriptedProvider([FLAWED, MEND], { delayMs: process.stderr.isTTY ? 25 : 0 });
  try {
    const ask = await connect({ model: "scripted", api: "openai", baseUrl: provider.baseURL }, { key: "none" });
    return await showAnswer(ask, PROMPT, guide, format);
  } finally {
    await provider.close();
  }
}

/** Learns the sample project's conventions in a temporary folder, as `guiderail learn` would in a real one. */
async function guideForProject(): Promise<Guide> {
  const folder = await mkdtemp(join(tmpdir(), "guiderail-demo-"));
  try {
    await writeFile(join(folder, "settings.py"), PROJECT);
    const { path } = await train(folder, join(folder, "style-model.json"), { workers: 1 });
    for (const { way } of conventionsOf(loadModel(nodeHost, path), DEFAULT_LANGUAGE))
      note(`Learned from a sample project: ${way.instruction}\n`);
    return await createGuide({ schema: "recommended", styleModel: path, styleEnforcement: "conform" });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
