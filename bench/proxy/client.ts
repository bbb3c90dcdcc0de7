import { once } from "node:events";
import { Agent, type IncomingMessage, request } from "node:http";
import { createParser } from "eventsource-parser";
import { answerFor } from "./answers.js";
import { KEY, type Server } from "./servers.js";

export interface Timing {
  /** The milliseconds until the first text, and until the stream's end. */
  first: number;
  last: number;
}

// An idle connection is dropped before any of the servers would close it.
const agent = new Agent({ keepAlive: true, maxFreeSockets: 1024, timeout: 2000 });
const headers = { "content-type": "application/json", authorization: `Bearer ${KEY}` };
let streams = 0;

/** Streams one answer, and throws unless it is the right one. `onText` is called at its first text. */
export async function ask(server: Server, isFlawed = false, onText?: () => void): Promise<Timing> {
  const id = 100_000 + streams++;
  const messages = [{ role: "user", content: `${id} ${isFlawed ? "flawed" : "sound"}` }];
  const start = performance.now();
  let [text, first, isDone] = ["", 0, false];
  const parser = createParser({
    onEvent({ data }) {
      isDone = data === "[DONE]";
      if (!isDone) text += JSON.parse(data).choices?.[0]?.delta.content ?? "";
      if (first > 0 || !text) return;
      first = performance.now() - start;
      onText?.();
    },
  });
  const signal = AbortSignal.timeout(120_000);
  const outgoing = request(`${server.url}/v1/chat/completions`, { method: "POST", headers, agent, signal });
  outgoing.end(JSON.stringify({ model: "scripted", stream: true, messages }));
  const [response] = (await once(outgoing, "response")) as [IncomingMessage];
  await once(response.setEncoding("utf8").on("data", parser.feed), "end");
  const last = performance.now() - start;
  if (!isDone || text !== answerFor(id))
    throw new Error(`${server.name} gave a wrong answer to ${id}, with the status ${response.statusCode}:\n${text}`);
  return { first, last };
}
