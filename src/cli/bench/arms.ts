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
  // These show what the advice does. Compare the first two with `resume`, and the last with `unguided`.
  temperature: { options: { overrideSampling: true } },
  stepped: {
    options: {
      overrideSampling: true,
      temperature: (confidence) => (confidence > 0.8 ? 0.3 : confidence > 0.5 ? 0.7 : 1.2),
    },
  },
  "style-bias": { options: { mode: "soft", styleBias: "always" } },
};

export const DEFAULT_ARMS = Object.keys(ARMS).slice(0, 6);
