import { randomUUID } from "node:crypto";
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { findConfig, Policy } from "../../gate/config/policy.js";
import { scoringOf } from "../../gate/config/style-rules.js";
import { DEFAULTS, type Settings } from "../../guide/options.js";
import { nodeHost } from "../../node/host.js";
import { readText } from "../../node/read.js";
import { DEFAULT_WEIGHTS } from "../../style/calibration.js";
import { StyleModel } from "../../style/model.js";
import { folderWith } from "../nearest-folder.js";

/** The settings for a call made in `cwd`. A hook has no model to ask, so its only repair is a fix. */
export async function hookSettings(cwd: string): Promise<Settings> {
  const schema = findConfig(nodeHost, cwd) ? undefined : "guarded";
  const policy = await Policy.load(nodeHost, schema, cwd, { root: folderWith([".git"], cwd) });
  const scoring = scoringOf(policy.schema);
  return {
    ...DEFAULTS,
    repairs: ["fix"],
    policy,
    style: scoring?.style ?? new StyleModel(),
    weights: scoring?.weights ?? DEFAULT_WEIGHTS,
    turn: policy.logFile && randomUUID(),
    readFile(path) {
      const file = resolve(cwd, path);
      // Reading a pipe would never end, and one stray byte must not make a file impossible to edit.
      return statSync(file).isFile() ? readText(file, { lossy: true }) : undefined;
    },
  };
}
