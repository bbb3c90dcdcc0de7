import { guideOpenAI } from "guiderail/openai";
import OpenAI from "openai";
import { connection } from "./routes.js";
import { collect, guide, serve } from "./streams.js";

const params = { model: "scripted", messages: [] };

/** The events of one attempt, and its blocks as `file status rule:line...`. */
export async function judge(reply, { using = guide, chunkSize = 3, request, ...options } = {}) {
  const events = [];
  const provider = await serve([reply], { chunkSize });
  const client = guideOpenAI(new OpenAI(connection(provider)), using, {
    mode: "soft",
    onEvent: (event) => events.push(event),
    ...options,
  });
  await collect(await client.chat.completions.create({ ...params, ...request, stream: true })).catch((error) => {
    if (error.name !== "GuideBlockedError") throw error;
  });
  const blocks = events
    .filter(({ type }) => type === "verdict")
    .map(({ filename = "-", verdict: { status, violations } }) =>
      [
        filename,
        status,
        ...violations.filter(({ severity }) => severity === "block").map(({ rule, line }) => `${rule}:${line}`),
      ].join(" "),
    );
  return { blocks, events, provider };
}
export const call = async (name, args, options) =>
  (await judge({ toolCalls: [{ name, arguments: args }] }, options)).blocks;
