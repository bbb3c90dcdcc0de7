import { GuideError } from "../../errors.js";
import { nodeHost } from "../../node/host.js";
import { loadModel } from "../../style/load-model.js";
import { mergeModels } from "../../style/merge.js";
import type { ModelFile } from "../../style/model-file.js";
import { modelDestination, saveModel } from "../../training/save.js";
import { EXIT, type ExitCode, say } from "../terminal.js";

export async function run(args: string[]): Promise<ExitCode> {
  const [first, ...rest] = args.slice(0, -1);
  if (!first || rest.length === 0)
    throw new GuideError(
      "input",
      "merge: name two or more models, then the one to write, as in: guiderail merge a.json b.json all.json",
    );
  const path = modelDestination(args.at(-1) as string);
  const load = (name: string): ModelFile => loadModel(nodeHost, name).file as ModelFile;
  await saveModel(
    path,
    rest.reduce((merged, name) => mergeModels(merged, load(name), name), load(first)),
  );
  say(`Wrote ${path}`);
  return EXIT.passed;
}
