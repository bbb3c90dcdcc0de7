import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { UnderlyingSource } from "node:stream/web";
import { createParser } from "eventsource-parser";
import { readText } from "../../node/read.js";
import { writeAtomically } from "../../node/write.js";
import type { Fetch } from "../endpoint.js";
import { Meter } from "./meter.js";

/** A reply that ran to its end. Each event has the milliseconds since the one before it. */
interface Recording {
  server: string | null;
  events: { wait: number; event?: string; data: string }[];
}

/** A `fetch` that stores each whole reply under its request, and plays it back when the request comes again. */
export class Recorder {
  meter = new Meter();
  /** Keeps apart the samples of an API that has no seed of its own. */
  seed = 0;
  /** The time that playing back has saved. */
  #skipped = 0;

  constructor(private readonly folder: string) {}

  /** The time in milliseconds, as if every reply had come from the provider. */
  now(): number {
    return performance.now() + this.#skipped;
  }

  readonly fetch: Fetch = async (url, init) => {
    const body = String(init?.body);
    if (!body.includes('"stream":true')) return fetch(url, init);
    const name = createHash("sha256").update(`${url}\n${this.seed}\n${body}`).digest("hex").slice(0, 32);
    const path = join(this.folder, `${name}.json`);
    if (existsSync(path)) {
      const recording: Recording = JSON.parse(readText(path));
      return this.#respond(body, recording.server, this.#replay(recording));
    }
    const start = performance.now();
    const response = await fetch(url, init);
    return response.ok ? this.#respond(body, response.headers.get("server"), record(response, start, path)) : response;
  };

  async *#replay({ events }: Recording): AsyncGenerator<Recording["events"][number]> {
    for (const event of events) {
      this.#skipped += event.wait;
      yield event;
    }
  }

  /** An event at a time, so that only those that the SDK reads are counted. */
  #respond(request: string, server: string | null, events: AsyncGenerator<Recording["events"][number]>): Response {
    const count = this.meter.open(request);
    const source: UnderlyingSource<Uint8Array> = {
      async pull(controller) {
        const { done, value } = await events.next();
        if (done) return controller.close();
        count(value.data);
        controller.enqueue(Buffer.from(`${value.event ? `event: ${value.event}\n` : ""}data: ${value.data}\n\n`));
      },
      cancel: () => void events.return(undefined).catch(() => {}),
    };
    const headers = { "content-type": "text/event-stream", ...(server && { server }) };
    return new Response(new ReadableStream(source, { highWaterMark: 0 }), { headers });
  }
}

async function* record(response: Response, start: number, path: string): AsyncGenerator<Recording["events"][number]> {
  const events: Recording["events"] = [];
  let last = start;
  const parser = createParser({
    onEvent({ event, data }) {
      const now = performance.now();
      events.push({ wait: Math.round(now - last), event, data });
      last = now;
    },
  });
  let given = 0;
  for await (const text of response.body?.pipeThrough(new TextDecoderStream()) ?? []) {
    parser.feed(text);
    for (const event of events.slice(given)) {
      given++;
      // Stored before it is passed on: an SDK may read no further.
      if (event.data === "[DONE]" || event.event === "message_stop") {
        await writeAtomically(path, JSON.stringify({ server: response.headers.get("server"), events }));
      }
      yield event;
    }
  }
}
