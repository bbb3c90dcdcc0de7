import type { ClientOptions } from "../../../adapters/providers/options.js";

export interface Arm {
  options: ClientOptions;
  /** It asks afresh, with the next seed, until an answer passes or the attempts run out. */
  resamples?: boolean;
  /** The arm's guide makes code follow the conventions of the style model. */
  conforms?: boolean;
}

const RESUMING: ClientOptions = { repairs: ["resume", "retry"] };
/** It adds nothing that a hosted provider would not take: no prefill, and no bias. */
const MENDING: ClientOptions = {
  repairs: ["fix", "mend", "retry"],
  capabilities: { continuation: false, maxBiasTokens: false },
};

/** In the order in which they run: the first reads each first attempt to its end, for the others to share. */
export const ARMS: Readonly<Record<string, Arm>> = {
  unguided: { options: { mode: "soft" } },
  briefing: { options: { mode: "soft", briefing: true } },
  feedback: { options: { repairs: ["retry"] } },
  "early-stop": { options: { repairs: ["retry"], stop: "early" } },
  resume: { options: RESUMING },
  mend: { options: MENDING },
  resample: { options: { mode: "soft" }, resamples: true },
  // These have every step, and show which of a mend and a resume is better tried first.
  "mend-first": { options: { repairs: ["fix", "mend", "resume", "retry"] } },
  "resume-first": { options: { repairs: ["fix", "resume", "mend", "retry"] } },
  // These show what the advice does. Compare the first two with `resume`, and the last with `unguided`.
  temperature: { options: { ...RESUMING, overrideSampling: true } },
  stepped: {
    options: {
      ...RESUMING,
      overrideSampling: true,
      temperature: (confidence) => (confidence > 0.8 ? 0.3 : confidence > 0.5 ? 0.7 : 1.2),
    },
  },
  "style-bias": { options: { mode: "soft", styleBias: "always" } },
  conform: { options: MENDING, conforms: true },
};

export const DEFAULT_ARMS = Object.keys(ARMS).slice(0, 7);
