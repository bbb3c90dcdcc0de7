import { createGuide } from "../../node/create-guide.js";
import { decodeStream } from "../../node/read.js";
import type { GuideFlags } from "../flags.js";
import { EXIT, type ExitCode } from "../terminal.js";
import { viewOn } from "../view/live-view.js";

export async function run({ format, ...options }: GuideFlags): Promise<ExitCode> {
  const guide = await createGuide(options);
  const watching = guide.watch(decodeStream(process.stdin, "<stdin>"));
  const show = viewOn(process.stdout, format);
  for await (const event of watching) show(event);
  const { verdict } = await watching.result;
  return verdict.status === "rejected" && options.mode === "hard" ? EXIT.blocked : EXIT.passed;
}
