// A scripted provider in a process of its own, so that its CPU and memory are not counted as the client's.
import { fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { type ScriptedReply, scriptedProvider } from "guiderail/testing";

const SELF = fileURLToPath(import.meta.url);

/** A request's `model` is the index of its reply. A retry gets the first reply. */
export async function startProvider(
  replies: readonly (string | ScriptedReply)[],
  delayMs = 0,
): Promise<{ baseURL: string; stop(): void }> {
  const child = fork(SELF);
  child.send({ replies, delayMs });
  const [baseURL] = await once(child, "message");
  return { baseURL, stop: () => child.kill() };
}

if (process.argv[1] === SELF) {
  const [{ replies, delayMs }] = await once(process, "message");
  const provider = await scriptedProvider(
    ({ body }) => replies[(body.messages as unknown[]).length > 1 ? 0 : Number(body.model)],
    { delayMs },
  );
  process.on("disconnect", () => process.exit());
  process.send?.(provider.baseURL);
}
