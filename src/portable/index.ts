// What "guiderail" is in a browser or an edge runtime. It has the same names as src/index.ts.
import { GuideError } from "../errors.js";
import { createGuideOn, type Guide } from "../guide/guide.js";
import type { GuideOptions } from "../guide/options.js";
import { NO_SYSTEM } from "../host/host.js";
import type { TrainOptions } from "../training/train.js";
import { portableHost } from "./host.js";

export { GuideBlockedError } from "../guide/blocked-error.js";
export type * from "../index.js";
export { GuideError };

/** Checks the config, the rules and the style model, which are passed as values, and fails if any of them is wrong. */
export function createGuide(options: Omit<GuideOptions, "cwd"> = {}): Promise<Guide> {
  return createGuideOn(portableHost, options);
}

/** It always rejects here, where there are no files to learn from. */
export async function train(_paths: string | readonly string[], _out: string, _options?: TrainOptions): Promise<never> {
  const cure = 'Run "guiderail train" beforehand, and pass the JSON that it writes as "styleModel".';
  throw new GuideError("config", `train ${NO_SYSTEM}. ${cure}`);
}
