// The entry of dist/hook-bundle.cjs, which holds all that a hook call needs in one file.
import { readSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { GuideError } from "../../errors.js";
import { decode } from "../../files/decode.js";
import type { AgentName } from "./agent-names.js";
import { describeFailure } from "./feedback.js";
import { type Judgement, judgeCall } from "./judge.js";
import { parseMessage, pendingCallIn } from "./pending-call.js";
import { protocolFor } from "./protocols.js";

/** An agent runs the call if its hook times out, so the hook gives up before the 60 s that `install` sets. */
const DEADLINE_SECONDS = 50;

/** Reads a pending call on stdin and prints the answer. It gives a word for each kind of work that this took. */
export async function runHook(agent: AgentName): Promise<string[]> {
  let protocol = protocolFor(agent);
  const judge = async (): Promise<Judgement> => {
    const message = parseMessage(decode(await readStdin(), "stdin", { lossy: true }));
    protocol = protocolFor(agent, message);
    return judgeCall(pendingCallIn(message), protocol);
  };
  // Most agents also run the call if its hook crashes, so every failure must become a denial.
  const { answer, blocks } = await new Promise<Judgement>((resolve, reject) => {
    process.on("uncaughtException", reject);
    const late = new GuideError("rule", `the check took over ${DEADLINE_SECONDS} s. Look for a slow rule or plugin.`);
    setTimeout(() => reject(late), DEADLINE_SECONDS * 1000);
    judge().then(resolve, reject);
  }).catch((error): Judgement => ({ answer: protocol.deny(describeFailure(error)), blocks: [] }));
  if (answer) await new Promise((written) => process.stdout.write(`${JSON.stringify(answer)}\n`, written));
  return blocks.map(({ language, verdict }) => `${verdict.reason ?? language}-${verdict.status}`);
}

/** `process.stdin` is slow to set up, so it is used only if a plain read fails, as it does on a pipe that must not block. */
async function readStdin(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  try {
    for (let length = 1; length > 0; ) {
      const chunk = Buffer.allocUnsafe(65_536);
      length = readSync(0, chunk);
      chunks.push(chunk.subarray(0, length));
    }
  } catch {
    chunks.push(await buffer(process.stdin));
  }
  return Buffer.concat(chunks);
}
