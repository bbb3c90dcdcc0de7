import { existsSync } from "node:fs";
import { relative } from "node:path";
import { setFlagsFromString } from "node:v8";
import { GuideError } from "../../errors.js";
import { findSources } from "../../node/find.js";
import { nodeHost } from "../../node/host.js";
import { modelPath } from "../../style/load-model.js";
import { jsonLine, plural } from "../../terminal-text.js";
import { type TrainOptions, train } from "../../training/train.js";
import { EXIT, type ExitCode, note, progressBar, say } from "../terminal.js";

export async function run(
  args: string[],
  { format, ...options }: TrainOptions & { format: string },
): Promise<ExitCode> {
  const [paths, out] = [args.slice(0, -1), args.at(-1)];
  if (paths.length === 0 || !out)
    throw new GuideError(
      "input",
      "train: name the code, then the model to write, as in: guiderail train src style.json",
    );
  if (isMoreCode(out, paths))
    throw new GuideError(
      "input",
      `train: ${out} is a folder of code, so the model to write seems to be missing. End the command with a file, such as style.json or ${modelPath(nodeHost, out)}.`,
    );
  // Every thread compiles the parser for itself, and on a run this short, inlining costs more than it saves.
  setFlagsFromString("--no-turbo-inlining");
  const result = await train(paths, out, { ...options, onProgress: progressBar("reading") });
  const { path, languages, skipped, warnings } = result;
  for (const { reason } of skipped) note(`skipped ${reason}`);
  for (const warning of warnings) note(`warning: ${warning}`);
  const learned = Object.entries(languages).map(
    ([name, { files, statements }]) => `${plural(statements, "statement")} in ${plural(files, `${name} file`)}`,
  );
  if (format === "json") process.stdout.write(jsonLine(result));
  else
    say(
      `Wrote ${path}: ${learned.join(", ")}${skipped.length > 0 ? `; ${plural(skipped.length, "file")} skipped` : ""}`,
    );
  return EXIT.passed;
}

/** Whether the last path is one more folder to learn from. One around the code, as in `train src .`, is not. */
function isMoreCode(out: string, paths: readonly string[]): boolean {
  if (!nodeHost.files.stat(out)?.isFolder || existsSync(modelPath(nodeHost, out))) return false;
  return paths.every((path) => relative(out, path).startsWith("..")) && findSources([out]).length > 0;
}
