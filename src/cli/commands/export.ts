import { exportModel } from "../../style/export.js";
import { StyleModel } from "../../style/model.js";
import { EXIT, type ExitCode, emitDocument } from "../terminal.js";

export async function run(path: string, { to, out }: { to?: "esm" | "python"; out?: string }): Promise<ExitCode> {
  await emitDocument(exportModel(StyleModel.load(path), to ?? (out?.endsWith(".py") ? "python" : "esm")), out);
  return EXIT.passed;
}
