import type { Host } from "../host/host.js";
import { LIMITS, overLimit } from "../limits.js";
import { StyleModel } from "./model.js";
import { parseModel } from "./model-file.js";

export function loadModel(host: Host, path: string): StyleModel {
  const file = modelPath(host, path);
  if ((host.files.stat(file)?.bytes ?? 0) > LIMITS.modelBytes) throw overLimit("modelBytes", file);
  return new StyleModel(parseModel(host.files.readText(file), file));
}

/** A folder stands for the `style-model.json` in it. So does a new path with no extension. */
export function modelPath(host: Host, path: string): string {
  const isFolder = host.files.stat(path)?.isFolder ?? (host.path.extname(path) === "" || /[/\\]$/.test(path));
  return isFolder ? host.path.join(path, "style-model.json") : path;
}
