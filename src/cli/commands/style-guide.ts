import { Policy } from "../../gate/config/policy.js";
import { findSources } from "../../node/find.js";
import { nodeHost } from "../../node/host.js";
import { loadModel } from "../../style/load-model.js";
import { findingsOf } from "../findings.js";
import { EXIT, type ExitCode, emitDocument } from "../terminal.js";
import { STYLE_GUIDE_MARK, styleGuide } from "../view/style-guide.js";

export async function run(path: string, src: string | undefined, { out }: { out?: string }): Promise<ExitCode> {
  const style = loadModel(nodeHost, path);
  const { schema } = await Policy.load(nodeHost, undefined, process.cwd());
  await emitDocument(styleGuide(findingsOf(style, schema, src ? findSources([src]) : [])), out, STYLE_GUIDE_MARK);
  return EXIT.passed;
}
