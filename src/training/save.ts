import { existsSync } from "node:fs";
import { GuideError } from "../errors.js";
import { nodeHost } from "../node/host.js";
import { readBytes } from "../node/read.js";
import { writeAtomically } from "../node/write.js";
import { modelPath } from "../style/load-model.js";
import { MODEL_FORMAT, type ModelFile, serializeModel } from "../style/model-file.js";

/** The last path of a command is written to, so a forgotten one must not cost a source file. */
export function modelDestination(out: string): string {
  const path = modelPath(nodeHost, out);
  const old = existsSync(path) ? readBytes(path) : undefined;
  if (old?.length && !old.includes(MODEL_FORMAT)) {
    throw new GuideError(
      "input",
      `${path} is there already, and is not a style model. End the command with the model file to write.`,
    );
  }
  return path;
}

export function saveModel(path: string, model: ModelFile): Promise<void> {
  return writeAtomically(path, serializeModel(model));
}
