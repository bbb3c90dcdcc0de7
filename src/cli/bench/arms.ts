import type { ClientOptions } from "../../../adapters/providers/options.js";

export interface Arm {
  options: ClientOptions;
  /** It asks afresh, with the next seed, until an answer passes or the attempts run out. */
  resamples?: boolean;
}

/** In the order in which they run: the first reads each first attempt to its end, for the others to share. */
export const ARMS: Readonly<Record<string, Arm>> = {
  unguided: { options: { mode: "soft" } },
  briefing: { options: { mode: "soft", briefing: true } },
  feedback: { options: { maxResumes: 0 } },
  "early-stop": { options: { maxResumes: 0, stop: "early" } },
  resume: { options: {} },
  resample: { options: { mode: "soft" }, resamples: true },
  // These two show what the style model's advice does. Compare them with `resume` and `unguided`, in that order.
  temperature: { options: { overrideSampling: true } },
  "style-bias": { options: { mode: "soft", styleBias: "always" } },
};

export const DEFAULT_ARMS = Object.keys(ARMS).slice(0, 6);
