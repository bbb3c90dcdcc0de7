import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { CLI, cleanEnv, project } from "./project.js";

/** A server on loopback that notes each request, and lets `answer` write the reply. */
export async function recordingServer(answer) {
  const requests = [];
  const server = createServer(async (incoming, outgoing) => {
    const { method, url, headers } = incoming;
    const seen = { method, url, headers, body: (await buffer(incoming)).toString() };
    answer(outgoing, seen, requests.push(seen));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

/** Starts `guiderail serve` on a free port. */
export async function runProxy(upstream, args = [], { cwd = project(), env = {} } = {}) {
  const child = spawn(process.execPath, [CLI, "serve", "--upstream", upstream, "--port", "0", ...args], {
    cwd,
    env: { ...cleanEnv, ...env },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (output[name] += text));
  const exited = once(child, "close").then(([code]) => code);
  await Promise.race([once(child.stdout, "data"), exited]);
  const url = /http:\/\/[\d.]+:\d+/.exec(output.stdout)?.[0];
  /** Stops it as a service manager would, and gives all that it has printed. */
  const stop = async () => child.kill("SIGTERM") && { code: await exited, ...output, lines: output.stdout.split("\n") };
  return { url, child, exited, output, stop };
}

/** Sends a request exactly as given, which `fetch` does not. */
export async function send(url, { path, method = "POST", headers = {}, body }) {
  const outgoing = request(url, { path, method, headers, agent: false });
  // A server that refuses a body may hang up before it has all been sent.
  outgoing.on("error", () => {});
  outgoing.end(body);
  const [incoming] = await once(outgoing, "response");
  return { status: incoming.statusCode, headers: incoming.headers, text: (await buffer(incoming)).toString() };
}

export const completion = (content) =>
  JSON.stringify({ choices: [{ index: 0, finish_reason: "stop", message: { role: "assistant", content } }] });

/** The data of each server-sent event. */
export const eventsIn = (text) => [...text.matchAll(/^data: (\{.*)$/gm)].map(([, data]) => JSON.parse(data));
