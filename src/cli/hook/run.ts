// The entry of dist/hook-bundle.cjs, which holds all that a hook call needs in one file.
import { GuideError } from "../../errors.js";
import { decode } from "../../files/decode.js";
import type { AgentName } from "./agent-names.js";
import { describeFailure } from "./feedback.js";
import { type Judgement, judgeCall } from "./judge.js";
import { parseMessage, pendingCallIn } from "./pending-call.js";
import { protocolFor } from "./protocols.js";
import { readInput, writeOutput } from "./stdio.js";

/** An agent runs the call if its hook times out, so the hook gives up before the 60 s that `install` sets. */
const DEADLINE_SECONDS = 50;

/** Reads a pending call on stdin and prints the answer. It gives a name for each kind of work that this took. */
export async function runHook(agent: AgentName): Promise<string[]> {
  let protocol = protocolFor(agent);
  const judge = async (): Promise<Judgement> => {
    const message = parseMessage(decode(await readInput(), "stdin", { lossy: true }));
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
  if (answer) await writeOutput(`${JSON.stringify(answer)}\n`);
  return blocks.map(({ tool, language, verdict }) =>
    [tool, verdict.reason ?? language, verdict.status, !answer].join(),
  );
}
