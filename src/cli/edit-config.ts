import { type Document, isMap, isScalar } from "yaml";
import { encodingOf } from "../files/decode.js";
import { openYaml } from "../gate/config/library.js";
import { nodeHost } from "../node/host.js";
import { readBytes } from "../node/read.js";
import { writeAtomically } from "../node/write.js";

export const CONFIG_HEADER = "# yaml-language-server: $schema=node_modules/guiderail/schemas/json/config.json";

export const POINTER_TO_GUARDED =
  'To reject invented names and unsafe calls as well, as the proxy and hooks do with no config, change its schema to "guarded".';

/** Sets some of a rule's overrides. The file keeps its comments, order, indentation, line endings and encoding. */
export async function setRuleOverrides(
  path: string,
  id: string,
  values: Readonly<Record<string, unknown>>,
): Promise<void> {
  const { document, text } = openYaml(nodeHost, path);
  merge(document, ["rule_overrides"], { [id]: values });

  const indent = /^( +)[^\s#]/m.exec(text)?.[1]?.length ?? 2;
  const edited = document
    .toString({ indent, lineWidth: 0 })
    .replace(/^\uFEFF/, "")
    .replace(/\r?\n/g, text.includes("\r\n") ? "\r\n" : "\n");
  await writeAtomically(path, encodeLike(readBytes(path), edited));
}

/** Sets each value inside the mapping at `path`, and keeps whatever else that holds, at any depth. */
function merge(document: Document, path: string[], values: object): void {
  ensureMapping(document, path);
  for (const [key, value] of Object.entries(values)) {
    if (typeof value === "object" && value !== null) merge(document, [...path, key], value);
    else document.setIn([...path, key], value);
  }
}

/** An empty `key:` or `key: {}` becomes a block mapping, and keeps the comments that stood in it. */
function ensureMapping(document: Document, path: string[]): void {
  const old = document.getIn(path, true);
  if (isMap(old) && old.items.length > 0) return;
  const mapping = document.createNode({});
  if (isMap(old) || isScalar(old))
    mapping.commentBefore = [old.commentBefore, old.comment].filter(Boolean).join("\n") || undefined;
  document.setIn(path, mapping);
}

function encodeLike(original: Buffer, text: string): Buffer {
  const encoding = encodingOf(original);
  const marked = /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.test(original.toString("latin1", 0, 3)) ? `\uFEFF${text}` : text;
  if (encoding === "utf-16le") return Buffer.from(marked, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(marked, "utf16le").swap16();
  if (encoding === "latin1") return Buffer.from(text, "latin1");
  // A byte-order mark overrules a coding line that names something else.
  return Buffer.from(encoding === "utf-8" ? marked : `\uFEFF${text}`);
}
