// `guiderail serve` as a process. The conformance suite runs its server through the SDKs.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import OpenAI from "openai";
import { describe, expect, test } from "vitest";
import { BAD, fenced, GOOD } from "./support/answers.js";
import { completion, recordingServer, runProxy, send } from "./support/http.js";
import { cli, project } from "./support/project.js";
import { serve } from "./support/streams.js";

const ASK = { model: "scripted", messages: [{ role: "user", content: "Write it." }] };
const CHAT = { path: "/v1/chat/completions", body: JSON.stringify(ASK) };
const SQL = fenced("def find(db, name):\n    return db.execute(f\"SELECT 1 FROM users WHERE name = '{name}'\")");
const MEND = 'return db.execute("SELECT 1 FROM users WHERE name = ?", (name,))';
const clientOf = ({ url }) => new OpenAI({ baseURL: `${url}/v1`, apiKey: "sk-ours", maxRetries: 0 });
const answering = (text) => recordingServer((reply) => reply.end(completion(text)));

test("--demo shows a repair with no key", async () => {
  const { code, stdout } = await cli(["serve", "--demo"], { cwd: project() });
  expect(code).toBe(0);
  expect(stdout).toMatch(/mended no-sql-injection[\s\S]*The client gets:[\s\S]*name = \?/);
});

describe("the gate", () => {
  test("is guarded if there is no config, and each rejection and repair is a line", async () => {
    const proxy = await runProxy((await serve([SQL, fenced(MEND)])).baseURL);
    expect((await clientOf(proxy).chat.completions.create(ASK)).choices[0].message.content).toContain(MEND);
    expect((await proxy.stop()).lines).toEqual([
      `OPENAI_BASE_URL=${proxy.url}/v1`,
      `ANTHROPIC_BASE_URL=${proxy.url}`,
      "rejected block 1: no-sql-injection at line 2",
      "mended no-sql-injection at line 2 of block 1",
      "",
    ]);
  });

  test("only reports under --mode soft", async () => {
    const proxy = await runProxy((await serve([SQL])).baseURL, ["--mode", "soft"]);
    expect((await clientOf(proxy).chat.completions.create(ASK)).choices[0].message.content).toBe(SQL);
    expect((await proxy.stop()).lines).toContain("would reject block 1: no-sql-injection at line 2");
  });

  test("takes the project's config, conventions and files, and logs no credential", async () => {
    const cwd = project({
      "app.py": `${'NAME = "word"\n'.repeat(12)}try:\n    run()\nexcept ValueError:\n    raise\n`,
    });
    for (const command of ["init", "learn"]) await cli([command], { cwd });
    const edit = (old, text) => ({
      toolCalls: [{ name: "edit", arguments: { filePath: join(cwd, "app.py"), oldString: old, newString: text } }],
    });
    const provider = await serve([edit("run()", "run('fast')"), edit("    raise\n", ""), SQL, SQL]);
    const proxy = await runProxy(provider.baseURL, ["--max-attempts", "1"], { cwd });
    const ask = () => clientOf(proxy).chat.completions.create(ASK);
    expect(JSON.parse((await ask()).choices[0].message.tool_calls[0].function.arguments).newString).toBe('run("fast")');
    // Only the whole file shows that this edit leaves a handler with no body.
    await expect(ask()).rejects.toThrow("valid-syntax");
    expect((await ask()).choices[0].message.content).toBe(SQL);
    const { stdout, stderr } = await proxy.stop();
    const log = readFileSync(join(cwd, "logs/gate/violations.jsonl"), "utf8");
    expect(log).toContain("no-sql-injection");
    expect(log + stdout + stderr).not.toContain("sk-ours");
  });
});

describe("forwarding", () => {
  test("appends the path, and gives every request the caller's headers", async () => {
    const upstream = await recordingServer((reply, _, number) =>
      reply.writeHead(200, { "x-ratelimit-remaining-tokens": "7" }).end(completion(number === 1 ? BAD : GOOD)),
    );
    const proxy = await runProxy(`${upstream.url}/openai/v1/`);
    const own = { authorization: "Bearer sk-ours", "anthropic-beta": "one,two", "x-codex-turn-state": "abc" };
    const headers = { ...own, "idempotency-key": "once", connection: "close, x-hop", "x-hop": "1" };
    const reply = await send(proxy.url, { ...CHAT, path: "/chat/completions?beta=true", headers });
    expect(reply).toMatchObject({ status: 200, headers: { "x-ratelimit-remaining-tokens": "7" } });
    expect(upstream.requests).toMatchObject([
      { url: "/openai/v1/chat/completions?beta=true", headers: { ...own, "idempotency-key": "once" }, body: CHAT.body },
      { url: "/openai/v1/chat/completions?beta=true", headers: own },
    ]);
    expect(upstream.requests[0].headers).not.toHaveProperty("x-hop");
    expect(upstream.requests[1].headers).not.toHaveProperty("idempotency-key");
    expect(proxy.output.stdout).toMatch(new RegExp(`^OPENAI_BASE_URL=${proxy.url}\n(?!ANTHROPIC)`));
  });

  test("leaves the provider's errors, and every other route, as they are", async () => {
    const body = '{ "error": { "message": "Slow down", "extra": 1 } }';
    const upstream = await recordingServer((reply) => reply.writeHead(429, { "retry-after": "9" }).end(body));
    const { url } = await runProxy(upstream.url);
    const same = { status: 429, headers: { "retry-after": "9" }, text: body };
    expect(await send(url, CHAT)).toMatchObject(same);
    expect(await send(url, { ...CHAT, body: JSON.stringify({ ...ASK, stream: true }) })).toMatchObject(same);
    expect(await send(url, { method: "GET", path: "/v1/models" })).toMatchObject(same);
    expect(await send(url, { method: "HEAD", path: "/api/hello" })).toMatchObject({ ...same, text: "" });
    expect(await send(url, { path: "/v1/embeddings", body: "any bytes" })).toMatchObject(same);
    expect(upstream.requests.map(({ method }) => method)).toEqual(["POST", "POST", "GET", "HEAD", "POST"]);
    expect(upstream.requests[4].body).toBe("any bytes");
  });

  test("reads compressed requests and replies", async () => {
    const upstream = await recordingServer((reply) =>
      reply.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(completion(BAD))),
    );
    const { url } = await runProxy(upstream.url, ["--max-attempts", "1"]);
    // Node 20 cannot write zstd, so this is a frame of one stored block.
    const zstd = (text) => {
      const header = [0x28, 0xb5, 0x2f, 0xfd, 0x20, text.length, ((text.length << 3) | 1) & 255, text.length >> 5, 0];
      return Buffer.concat([Buffer.from(header), Buffer.from(text)]);
    };
    const statusUnder = (encoding, body) => send(url, { ...CHAT, body, headers: { "content-encoding": encoding } });
    for (const [name, encode] of Object.entries({
      gzip: gzipSync,
      deflate: deflateSync,
      br: brotliCompressSync,
      zstd,
    })) {
      expect((await statusUnder(name, encode(CHAT.body))).text, name).toContain("no-eval");
      expect(upstream.requests.at(-1).body, name).toBe(CHAT.body);
    }
    expect((await statusUnder("compress", CHAT.body)).status).toBe(415);
    expect((await statusUnder("gzip", CHAT.body)).status).toBe(400);
    expect(upstream.requests).toHaveLength(4);
  });

  test("an upstream that is down is a 502 that names it", async () => {
    const upstream = await recordingServer((reply) => reply.destroy());
    expect(await send((await runProxy(upstream.url)).url, CHAT)).toMatchObject({
      status: 502,
      text: expect.stringContaining(upstream.url),
    });
  });
});

describe("refusals", () => {
  test("a foreign Host or Origin, a WebSocket, and a path that leaves the upstream's reach nothing", async () => {
    const upstream = await answering(GOOD);
    const { url } = await runProxy(`${upstream.url}/team`, ["--allow-host", "gate.test"]);
    const statusOf = async (changes) => (await send(url, { ...CHAT, ...changes })).status;
    for (const host of ["rebound.test", "127.0.0.1.rebound.test", "localhost.rebound.test:80"])
      expect(await statusOf({ headers: { host } }), host).toBe(403);
    for (const origin of ["http://page.test", "null", "http://127.0.0.1:1"])
      expect(await statusOf({ headers: { origin } }), origin).toBe(403);
    const upgrade = { connection: "Upgrade", upgrade: "websocket" };
    expect(await statusOf({ method: "GET", body: undefined, path: "/v1/responses", headers: upgrade })).toBe(426);
    for (const path of [
      "/../admin",
      "/v1/%2e%2E/%2e%2e/admin",
      "/v1/..%2f..%2fadmin",
      "/..\\admin",
      `${upstream.url}/admin`,
    ])
      expect(await statusOf({ path }), path).toBe(400);
    expect(upstream.requests).toEqual([]);
    for (const host of ["localhost:8484", "[::1]:8484", "GATE.test"])
      expect(await statusOf({ headers: { host } }), host).toBe(200);
  });

  test("neither a header, a path nor a redirect picks another upstream", async () => {
    const other = await answering(BAD);
    const otherHost = new URL(other.url).host;
    const upstream = await recordingServer((reply) => reply.writeHead(307, { location: other.url + CHAT.path }).end());
    const { url } = await runProxy(upstream.url);
    const headers = { "x-forwarded-host": otherHost, forwarded: `host=${otherHost}` };
    for (const path of [CHAT.path, `//${otherHost}${CHAT.path}`, `/@${otherHost}/v1/models`]) {
      const reply = await send(url, { ...CHAT, path, headers });
      expect(reply.status).toBe(502);
      expect(reply.headers).not.toHaveProperty("location");
    }
    expect(JSON.stringify(upstream.requests.map((request) => request.headers))).not.toContain(otherHost);
    expect({ ours: upstream.requests.length, other: other.requests.length }).toEqual({ ours: 3, other: 0 });
  });

  test("a token is asked for once it is set, and is not forwarded", async () => {
    const upstream = await answering(GOOD);
    const token = "a-secret-of-some-length";
    const { url } = await runProxy(upstream.url, [], { env: { GUIDERAIL_TOKEN: token } });
    expect((await send(url, CHAT)).status).toBe(401);
    expect((await send(url, { ...CHAT, headers: { "x-guiderail-token": "other" } })).status).toBe(401);
    expect((await send(url, { ...CHAT, headers: { "x-guiderail-token": token } })).status).toBe(200);
    expect(JSON.stringify(upstream.requests)).not.toContain(token);
  });

  test("a body over the limit is a 413, however it comes", async () => {
    const upstream = await answering(GOOD);
    const { url } = await runProxy(upstream.url, ["--max-body", "1"]);
    const large = " ".repeat(2 ** 20) + CHAT.body;
    for (const changes of [
      { body: large },
      { body: large, headers: { "transfer-encoding": "chunked" } },
      { body: gzipSync(large), headers: { "content-encoding": "gzip" } },
    ])
      expect((await send(url, { ...CHAT, ...changes })).status).toBe(413);
    expect(upstream.requests).toEqual([]);
  });

  test("a stream over the limit is a 429, until a client leaves, which ends its upstream request", async () => {
    const provider = await serve([{ text: "One two three.", fault: "stall" }, GOOD]);
    const proxy = await runProxy(provider.baseURL, ["--max-streams", "1"]);
    const stream = await clientOf(proxy).chat.completions.create({ ...ASK, stream: true });
    expect(await send(proxy.url, CHAT)).toMatchObject({ status: 429, headers: { "retry-after": "1" } });
    stream.controller.abort();
    expect(await provider.requests[0].aborted).toBe(true);
    expect((await send(proxy.url, CHAT)).status).toBe(200);
  });

  test.each([
    [["--upstream", "http://127.0.0.1:9", "--host", "192.0.2.1"], /GUIDERAIL_TOKEN/],
    [["--upstream", "127.0.0.1:9"], /must be an http or https URL/],
    [["--upstream", "http://user:key@127.0.0.1:9"], /no password/],
    [[], /name the provider/],
  ])("serve %j does not start", async (args, error) => {
    expect(await cli(["serve", ...args], { cwd: project() })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(error),
    });
  });
});

test("SIGTERM lets an open stream finish", async () => {
  let finish;
  const frame = (delta, reason) =>
    `data: ${JSON.stringify({ choices: [{ index: 0, delta, finish_reason: reason }] })}\n\n`;
  const upstream = await recordingServer((reply) => {
    reply.write(frame({ content: "Before, " }));
    finish = () => reply.end(frame({ content: "and after." }, "stop"));
  });
  const proxy = await runProxy(upstream.url);
  const stream = await clientOf(proxy).chat.completions.create({ ...ASK, stream: true });
  const stopping = once(proxy.child.stderr, "data");
  proxy.child.kill("SIGTERM");
  await stopping;
  finish();
  let text = "";
  for await (const chunk of stream) text += chunk.choices[0].delta.content;
  expect({ text, code: await proxy.exited }).toEqual({ text: "Before, and after.", code: 0 });
});
