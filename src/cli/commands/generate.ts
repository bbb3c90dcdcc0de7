import { createGuide } from "../../guide/guide.js";
import type { RunOptions } from "../../guide/options.js";
import { connect, type EndpointFlags } from "../endpoint.js";
import type { GuideFlags } from "../flags.js";
import { showAnswer } from "../show-answer.js";
import type { ExitCode } from "../terminal.js";

type Flags = GuideFlags & EndpointFlags & Pick<RunOptions, "maxAttempts" | "delivery" | "stop">;

export async function run(prompt: string, flags: Flags): Promise<ExitCode> {
  const { schema, styleModel, styleEnforcement, filename, mode, maxAttempts, delivery, stop } = flags;
  const guide = await createGuide({
    schema,
    styleModel,
    styleEnforcement,
    filename,
    mode,
    maxAttempts,
    delivery,
    stop,
  });
  return showAnswer(await connect(flags), prompt, guide, flags.format);
}
