// The process that runs Ruff, or a JavaScript plugin. helper-process.ts is its other end.
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import type { Workspace } from "@astral-sh/ruff-wasm-nodejs";
import { messageOf } from "../errors.js";

const workspaces = new Map<string, Workspace>();

async function ruff({ settings, source }: { settings: object; source: string }): Promise<unknown> {
  const { PositionEncoding, Workspace } = await import("@astral-sh/ruff-wasm-nodejs");
  const key = JSON.stringify(settings);
  const workspace = workspaces.get(key) ?? new Workspace(settings, PositionEncoding.Utf16);
  workspaces.set(key, workspace);
  return workspace.check(source);
}

async function plugin(request: { path: string; name: string; analyzer?: object }): Promise<unknown> {
  const url = pathToFileURL(request.path).href;
  try {
    const module = await import(url);
    const check =
      module[request.name] ?? module.default?.[request.name] ?? (request.name === "check" ? module.default : undefined);
    if (typeof check !== "function") throw new Error(`it exports no function "${request.name}"`);
    return request.analyzer ? await check(request.analyzer) : [];
  } catch (error) {
    const frame =
      error instanceof Error
        ? error.stack?.split("\n").find((line) => line.includes(url) || line.includes(request.path))
        : undefined;
    const line = /:(\d+):\d+\)?$/.exec(frame ?? "")?.[1];
    throw new Error(line ? `line ${line}: ${messageOf(error)}` : messageOf(error));
  }
}

const reply = process.stdout.write.bind(process.stdout);
// What a plugin prints must not be taken for a reply.
process.stdout.write = process.stderr.write.bind(process.stderr);

const job = process.argv[2] === "ruff" ? ruff : plugin;
for await (const line of createInterface({ input: process.stdin })) {
  try {
    reply(`${JSON.stringify({ result: await job(JSON.parse(line)) })}\n`);
  } catch (error) {
    reply(`${JSON.stringify({ error: messageOf(error) })}\n`);
  }
}
process.exit(0);
