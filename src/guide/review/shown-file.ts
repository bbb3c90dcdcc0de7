import { isInside } from "../../files/inside.js";
import { fileNameIn } from "../../stream/file-name.js";
import type { BlockContext } from "./block-context.js";
import type { ReviewedBlock } from "./code-block.js";

/** Notes a block that names its file: in its fence, on the line above it, or in a comment on its first line. */
export function noteShownFile({ opening, report, isEdit }: ReviewedBlock, { workspace, settings }: BlockContext): void {
  if (isEdit || report.tool !== undefined) return;
  const comment = /^(?:#|\/\/).*/.exec(report.code)?.[0];
  const name = opening.filename ?? opening.nameAbove ?? (comment && fileNameIn(comment));
  if (!name) return;
  const { host, root, cwd } = settings.policy;
  // Of a file that exists, an answer often shows only the part that changes.
  const isWhole =
    opening.filename !== undefined &&
    isInside(host, root, cwd, name) &&
    !host.files.exists(host.path.resolve(cwd, name));
  workspace.show(name, isWhole ? report.code : undefined);
}
