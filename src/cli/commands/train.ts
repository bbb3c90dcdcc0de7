import { GuideError } from "../../errors.js";
import { writeAtomically } from "../../files/write.js";
import { serializeModel } from "../../style/model-file.js";
import { trainModel } from "../../style/train.js";
import { plural } from "../../terminal-text.js";
import { EXIT, type ExitCode, note, say } from "../terminal.js";

export async function run(args: string[]): Promise<ExitCode> {
  const [paths, out] = [args.slice(0, -1), args.at(-1)];
  if (paths.length === 0 || !out)
    throw new GuideError(
      "input",
      "train: name the code, then the model to write, as in: guiderail train src style.json",
    );
  const { model, skipped, warnings } = await trainModel(paths);
  await writeAtomically(out, serializeModel(model));
  for (const { reason } of skipped) note(`skipped ${reason}`);
  for (const warning of warnings) note(`warning: ${warning}`);
  for (const [language, { files, statements }] of Object.entries(model.languages)) {
    say(`${out}: ${plural(statements, "statement")} in ${plural(files, `${language} file`)}`);
  }
  return EXIT.passed;
}
