import { GuideError } from "../../src/errors.js";
import type { Format } from "../wire/format.js";
import { partsFiller } from "./filler.js";
import { streamed } from "./parts.js";
import { isClaude, traitsOf, withAdditions } from "./request.js";
import { unstreamed } from "./result.js";
import type { Generated, Model, Params, Part } from "./types.js";

/** The AI SDK's call options and parts, for one model. `splices` tells that an answer may join several attempts. */
export function partsFormat(model: Model, splices: boolean): Format<Params, Part[], Generated> {
  return {
    request: withAdditions,
    traits: (params) => traitsOf(params, model),
    limits: ({ responseFormat: format }) => ({
      structured: format?.type === "json" ? (format.name ?? "output") : undefined,
    }),
    checkHardMode({ providerOptions }) {
      if (Object.values(providerOptions ?? {}).some((own) => own?.conversation)) {
        throw new GuideError(
          "config",
          'A stored conversation would keep a blocked answer. Drop "conversation", or use guideOpenAI, which can answer for it.',
        );
      }
    },
    isPreamble: (parts) => parts.every(({ type }) => type === "stream-start" || type === "raw"),
    streamed: () => streamed(isClaude(model), splices),
    filler: partsFiller,
    unstreamed: () => unstreamed(isClaude(model)),
  };
}
