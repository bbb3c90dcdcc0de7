// Needs OPENAI_API_KEY. Set OPENAI_BASE_URL and MODEL for any compatible server.
import { createGuide } from "guiderail";
import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";

const guide = await createGuide();
const client = guideOpenAI(new OpenAI(), guide, {
  onEvent(event) {
    if (event.type === "violation") console.error(`[${event.violation.rule}] ${event.violation.message}`);
  },
});

const stream = await client.chat.completions.create({
  model: process.env.MODEL ?? "gpt-4.1-mini",
  messages: [{ role: "user", content: "Write a Python function that parses a list of numbers from a string." }],
  stream: true,
});
for await (const chunk of stream) process.stdout.write(chunk.choices[0]?.delta.content ?? "");
