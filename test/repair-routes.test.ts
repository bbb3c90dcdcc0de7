// A repair changes the offending lines and nothing else, in every place that code can be and on every route.
import { describe, expect, test } from "vitest";
import { ADAPTERS } from "./support/adapters.js";
import { CANARY, fenced } from "./support/answers.js";
import { connection, SDK_ROUTES } from "./support/routes.js";
import { guide, serve } from "./support/streams.js";

const code = (call) => `def load(raw):\n    text = raw.strip()  # naïve "😀"\n    value = ${call}\n    return value\n`;
const [BAD, GOOD] = [code(`eval(text + "${CANARY}")`), code("int(text)")];
const MEND = fenced("value = int(text)");
const FILE = code("float(text)");
const call = (name, args) => ({ toolCalls: [{ name, arguments: args }] });
const lineOf = (file) => file.split("\n")[2];
const plus = (file) => file.replace(/^(?=.)/gm, "+");

describe.each(ADAPTERS)("$name", (adapter) => {
  async function consume(replies, options, chunkSize) {
    const provider = await serve(replies, { chunkSize, strictRoles: adapter.tools });
    const seen = [];
    const outcome = await adapter.read(provider, guide, options, { see: (item) => void seen.push(item) });
    return { ...outcome, provider, all: JSON.stringify([seen, outcome]) };
  }

  test.each(["blocks", "answer", "statements"])("mends a fence under %s delivery", async (delivery) => {
    for (const chunkSize of [1, 7, 1000]) {
      const answer = (file) => `One:\n${fenced(file.trimEnd())}Two:\n${fenced("print(1)")}End.`;
      const { text, all, provider } = await consume([answer(BAD), MEND], { delivery }, chunkSize);
      expect({ text, requests: provider.requests.length }).toEqual({ text: answer(GOOD), requests: 2 });
      expect(all).not.toContain(CANARY);
      expect(await provider.requests[0].aborted).toBe(false);
    }
  });

  if (adapter.tools)
    test("mends one call of several", async () => {
      const calls = (content) => [
        { name: "read_file", arguments: { path: "b.py" } },
        { name: "write_file", arguments: { path: "a.py", content } },
      ];
      for (const chunkSize of [1, 1000]) {
        const outcome = await consume([{ text: "Saving.", toolCalls: calls(BAD) }, MEND], {}, chunkSize);
        expect(outcome).toMatchObject({
          text: "Saving.",
          calls: calls(GOOD).map((one) => JSON.stringify(one.arguments)),
        });
        expect(outcome.all).not.toContain(CANARY);
      }
    });
});

describe.each(SDK_ROUTES.slice(0, 3))("$name", (route) => {
  async function ask(replies, options, params = {}) {
    const provider = await serve(replies);
    const api = route.resource(route.wrap(new route.Sdk(connection(provider)), guide, options));
    const final = await route.final(api.stream({ ...route.params, ...route.streamParams, ...params }));
    return { final, provider, text: route.finalText(final) ?? "", calls: route.finalCalls(final) };
  }

  const PLACES = {
    "an edit": (file) => call("edit", { path: "a.py", old_string: lineOf(FILE), new_string: lineOf(file) }),
    "a list of edits in a string": (file) =>
      call("edit", { path: "a.py", edits: JSON.stringify([{ oldText: FILE, newText: file }]) }),
    "a patch": (file) =>
      call("apply_patch", { input: `*** Begin Patch\n*** Add File: b.py\n${plus(file)}*** End Patch` }),
    "a hunk": (file) =>
      call("apply_patch", {
        path: "a.py",
        diff: `@@ def load(raw):\n-${lineOf(FILE)}\n+${lineOf(file)}\n     return value\n`,
      }),
    "a here-document": (file) => call("bash", { command: `cat > b.py <<'EOF'\n${file}EOF\npytest` }),
    "a notebook cell": (file) => call("NotebookEdit", { notebook_path: "n.ipynb", new_source: file }),
    "search and replace in text": (file) => ({
      text: `a.py\n${fenced(`<<<<<<< SEARCH\n${FILE}=======\n${file}>>>>>>> REPLACE`)}Done.`,
    }),
    "a call in text": (file) => ({
      text: `<write_to_file>\n<path>b.py</path>\n<content>${file}</content>\n</write_to_file>`,
    }),
    "JSON in text": (file) => ({
      text: JSON.stringify({ name: "write_file", arguments: { path: "b.py", content: file } }),
    }),
  };

  test.each(Object.entries(PLACES))("mends %s", async (_, reply) => {
    for (const readFile of [(path) => (path === "a.py" ? FILE : undefined), undefined]) {
      const { text, calls, provider } = await ask([reply(BAD), MEND], { readFile });
      const expected = reply(GOOD);
      expect({ text, calls, requests: provider.requests.length }).toEqual({
        text: expected.text ?? "",
        calls: (expected.toolCalls ?? []).map((one) => JSON.stringify(one.arguments)),
        requests: 2,
      });
    }
  });

  test("mends a part of a line, and puts an import where the edit can reach", async () => {
    const edit = (from, to) => call("edit", { path: "a.py", old_string: from, new_string: to });
    const options = { readFile: () => FILE };
    const part = await ask([edit("float(text)", "eval(text)"), MEND], options);
    expect(JSON.parse(part.calls[0]).new_string).toBe("int(text)");
    const line = await ask([edit(lineOf(FILE), lineOf(BAD)), fenced("import json\nvalue = json.loads(text)")], options);
    expect(JSON.parse(line.calls[0]).new_string).toBe("    import json\n    value = json.loads(text)");
  });

  test("a later edit is judged against the repaired file", async () => {
    const edit = { name: "edit", arguments: { path: "a.py", old_string: "int(text)", new_string: "int(text" } };
    const first = { toolCalls: [...call("write_file", { path: "a.py", content: BAD }).toolCalls, edit] };
    await expect(ask([first, MEND, fenced("value = int(text")], { repairs: ["mend"] })).rejects.toThrow("valid-syntax");
  });

  test("usage adds up, and the ids are the first reply's", async () => {
    const reply = call("write_file", { path: "a.py", content: BAD });
    const [{ final }, bare] = [await ask([reply, MEND]), await ask([reply], { mode: "soft" })];
    expect(route.outputTokens(final)).toBe(route.outputTokens(bare.final) + Math.ceil(MEND.length / 4));
    expect(final.id).toBe(bare.final.id);
    expect(JSON.stringify(final)).toContain("call_1_0");
  });
});

describe("Chat", () => {
  const [route] = SDK_ROUTES;

  test.each([true, false])("mends structured output, streamed: %s", async (stream) => {
    const output = (content) => JSON.stringify({ files: [{ path: "a.py", content }], note: "ok" }, null, 1);
    const provider = await serve([output(BAD), MEND]);
    const api = route.resource(route.wrap(new route.Sdk(connection(provider)), guide));
    const params = { ...route.params, response_format: { type: "json_object" } };
    expect(route.finalText(await (stream ? route.final(api.stream(params)) : api.create(params)))).toBe(output(GOOD));
    expect(provider.requests[1].body.response_format).toBeUndefined();
  });

  test("fixes each of several choices", async () => {
    const texts = (handler) => [0, 1].map((index) => fenced(`try:\n    n${index} = 1\n${handler}:\n    n${index} = 2`));
    const choices = texts("except").map((content, index) => ({ index, message: { content }, finish_reason: "stop" }));
    const bare = new route.Sdk({
      ...connection({ baseURL: "http://127.0.0.1:1" }),
      fetch: async () => Response.json({ choices }),
    });
    const reply = await route.wrap(bare, guide).chat.completions.create({ ...route.params, n: 2 });
    expect(reply.choices.map(({ message }) => message.content)).toEqual(texts("except Exception"));
  });
});
