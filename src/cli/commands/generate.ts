import type { RunOptions } from "../../guide/options.js";
import { createGuide } from "../../node/create-guide.js";
import { connect, type EndpointFlags } from "../endpoint.js";
import type { GuideFlags } from "../flags.js";
import { showAnswer } from "../show-answer.js";
import type { ExitCode } from "../terminal.js";

type Flags = GuideFlags &
  EndpointFlags &
  Pick<RunOptions, "maxAttempts" | "maxResumes" | "briefing" | "delivery" | "stop">;

export async function run(prompt: string, flags: Flags): Promise<ExitCode> {
  const { schema, styleModel, styleEnforcement, filename, mode, maxAttempts, maxResumes, briefing, delivery, stop } =
    flags;
  const run = { filename, mode, maxAttempts, maxResumes, briefing, delivery, stop };
  const guide = await createGuide({ schema, styleModel, styleEnforcement, ...run });
  return showAnswer(await connect(flags), prompt, guide, flags.format);
}
