// An agent that owns its conversation, and lets the guide drive the retries. Needs OPENAI_API_KEY.
import { type Attempt, createGuide, GuideBlockedError } from "guiderail";
import OpenAI from "openai";

const client = new OpenAI();
const guide = await createGuide({ delivery: "answer", maxAttempts: 3 });
const task = "Write a Python function that parses a list of numbers from a string.";

async function* callModel({ feedback, signal }: Attempt): AsyncGenerator<string, { cutOff: boolean }> {
  const messages = [task, ...(feedback ? [feedback] : [])].map((content) => ({ role: "user" as const, content }));
  const stream = client.chat.completions.stream({ model: process.env.MODEL ?? "gpt-4.1-mini", messages }, { signal });
  for await (const chunk of stream) yield chunk.choices[0]?.delta.content ?? "";
  const { choices } = await stream.finalChatCompletion();
  return { cutOff: choices[0]?.finish_reason === "length" };
}

try {
  const run = guide.generate(callModel);
  for await (const event of run) {
    if (event.type === "retry") console.error(`attempt ${event.attempt}:\n${event.feedback}\n`);
  }
  const { blocks, attempts } = await run.result;
  console.error(`accepted after ${attempts.length} attempts`);
  for (const block of blocks) console.log(block.code);
} catch (error) {
  if (!(error instanceof GuideBlockedError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
