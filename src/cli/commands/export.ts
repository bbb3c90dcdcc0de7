import { nodeHost } from "../../node/host.js";
import { EXPORT_MARK, exportModel } from "../../style/export.js";
import { loadModel } from "../../style/load-model.js";
import { EXIT, type ExitCode, emitDocument } from "../terminal.js";

export async function run(path: string, { to, out }: { to?: "esm" | "python"; out?: string }): Promise<ExitCode> {
  const text = exportModel(loadModel(nodeHost, path), to ?? (out?.endsWith(".py") ? "python" : "esm"));
  await emitDocument(text, out, EXPORT_MARK);
  return EXIT.passed;
}
