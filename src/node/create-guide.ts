import { createGuideOn, type Guide } from "../guide/guide.js";
import type { GuideOptions } from "../guide/options.js";
import { nodeHost } from "./host.js";

/** Reads the config, the rules and the style model, and fails if any of them is wrong. */
export function createGuide(options: GuideOptions = {}): Promise<Guide> {
  return createGuideOn(nodeHost, options);
}
