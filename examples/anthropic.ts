// Needs ANTHROPIC_API_KEY.
import Anthropic from "@anthropic-ai/sdk";
import { createGuide } from "guiderail";
import { guideAnthropic } from "guiderail/anthropic";

const client = guideAnthropic(new Anthropic(), await createGuide());

const message = await client.messages
  .stream({
    model: process.env.MODEL ?? "claude-haiku-4-5",
    max_tokens: 2048,
    messages: [{ role: "user", content: "Write a Python function that parses a list of numbers from a string." }],
  })
  .on("text", (text) => process.stdout.write(text))
  .finalMessage();
console.error(`${message.usage.input_tokens} tokens in and ${message.usage.output_tokens} out, over all attempts`);
