// How long a consumer waits for a 300-line answer with one fault: npm run bench:repair
// The provider is scripted, so this measures Guiderail's own delays, and says nothing of any model.
import { setTimeout as sleep } from "node:timers/promises";
import { createGuide, type RunOptions } from "guiderail";
import { guideOpenAI } from "guiderail/openai";
import { scriptedProvider } from "guiderail/testing";
import OpenAI from "openai";
import { millisecondsOf } from "./support.js";

/** Four characters are about a token, so this is about 100 tokens a second. */
const MS_A_TOKEN = 10;
const MS_TO_FIRST_TOKEN = 600;

function answerWith(line: string): string {
  const functions = Array.from({ length: 60 }, (_, index) => {
    const body = index === 30 ? line : "value = int(text)";
    return `def load_${index}(raw):\n    text = raw.strip()\n    ${body}\n    return value + ${index}\n\n`;
  });
  return `Here it is:\n\n\`\`\`python\n${functions.join("")}\`\`\`\n`;
}

const [BAD, GOOD] = [answerWith("value = eval(text)"), answerWith("value = int(text)")];
const guide = await createGuide({ schema: "recommended" });

async function secondsFor(replies: string[], options: RunOptions | undefined): Promise<number> {
  const provider = await scriptedProvider(replies, { delayMs: MS_A_TOKEN });
  const bare = new OpenAI({
    baseURL: provider.baseURL,
    apiKey: "none",
    fetch: (url, init) => sleep(MS_TO_FIRST_TOKEN).then(() => fetch(url, init)),
  });
  const client = options ? guideOpenAI(bare, guide, options) : bare;
  let text = "";
  const milliseconds = await millisecondsOf(async () => {
    const stream = await client.chat.completions.create({ model: "scripted", messages: [], stream: true });
    for await (const chunk of stream) text += chunk.choices[0]?.delta.content ?? "";
  });
  await provider.close();
  if (text !== (options ? GOOD : BAD)) throw new Error("The consumer did not get the expected answer.");
  return milliseconds / 1000;
}

// The three run at once, so that the machine's load is the same for each.
const [bare, mend, retry] = await Promise.all([
  secondsFor([BAD], undefined),
  secondsFor([BAD, "```python\nvalue = int(text)\n```"], {}),
  secondsFor([BAD, GOOD], { repairs: ["retry"] }),
]);
console.log(`The bare stream takes ${bare.toFixed(1)} s (scripted)`);
console.log(`  with a mend   ${mend.toFixed(1)} s  ${(mend / bare).toFixed(2)}x (target: 1.15 or less)`);
console.log(`  with a retry  ${retry.toFixed(1)} s  ${(retry / bare).toFixed(2)}x`);
