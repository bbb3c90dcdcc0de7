// Code that is right only together with a later part of its answer.
import { describe, expect, test } from "vitest";
import { fenced } from "./support/answers.js";
import { connection, SDK_ROUTES } from "./support/routes.js";
import { guide, serve } from "./support/streams.js";

const FILE = "def load(raw):\n    text = raw.strip()\n    return int(text)\n";
const opens = (call = "raw.strip()") => ["    text = raw.strip()\n", `    try:\n        text = ${call}\n`];
const CLOSES = ["    return int(text)\n", "    except AttributeError:\n        return 0\n    return int(text)\n"];

const asText = (...edits) => ({
  text: `${edits.map(([old, now]) => `a.py\n${fenced(`<<<<<<< SEARCH\n${old}=======\n${now}>>>>>>> REPLACE`)}`).join("Then:\n\n")}Done.`,
});
const asCalls = (...edits) => ({
  toolCalls: edits.map(([old_string, new_string]) => ({
    name: "edit",
    arguments: { path: "a.py", old_string, new_string },
  })),
});

describe.each(SDK_ROUTES.slice(0, 3))("$name", (route) => {
  async function ask(reply, chunkSize, options = {}) {
    const provider = await serve([reply], { chunkSize });
    let result;
    const onEvent = (event) => {
      if (event.type === "done") result = event;
    };
    const settings = { readFile: () => FILE, maxAttempts: 1, onEvent, ...options };
    const api = route.resource(route.wrap(new route.Sdk(connection(provider)), guide, settings));
    const final = await route.final(api.stream(route.params));
    return { text: route.finalText(final) ?? "", calls: route.finalCalls(final).length, status: result.verdict.status };
  }

  describe.each([
    ["fences", asText],
    ["calls", asCalls],
  ])("two edits in %s", (_, write) => {
    test("that parse only together are delivered", async () => {
      const reply = write(opens(), CLOSES);
      const expected = { text: reply.text ?? "", calls: reply.toolCalls?.length ?? 0, status: "unchecked" };
      for (const chunkSize of [1, 1000]) expect(await ask(reply, chunkSize)).toEqual(expected);
      expect(await ask(reply, 5, { mode: "soft" })).toEqual(expected);
    });

    test("are rejected if the file stays broken, or if one breaks another rule", async () => {
      await expect(ask(write(opens(), ["int(text)\n", "float(text)\n"]), 5)).rejects.toThrow("valid-syntax");
      await expect(ask(write(opens("eval(raw)"), CLOSES), 5)).rejects.toThrow("no-eval");
    });
  });
});
