import * as v from "valibot";
import { messageOf } from "../../errors.js";
import { DEFAULT_WEIGHTS } from "../../style/calibration.js";
import { hintsFor } from "../../style/departures.js";
import { loadModel, modelPath } from "../../style/load-model.js";
import { StyleModel } from "../../style/model.js";
import { Scorer } from "../../style/scorer.js";
import { conventionsInForce } from "../conventions-in-force.js";
import type { RuleSet } from "../rule.js";
import { type CheckContext, checkType } from "./check-type.js";

export const Enforcement = v.picklist(["strict", "permissive", "log-only"]);
const weight = v.pipe(v.number(), v.minValue(0, "cannot be negative"));
/** A score is divided by the sum of the weights. */
export const WeightsShape = v.pipe(
  v.strictObject({ syntax: weight, semantic: weight }),
  v.check(
    ({ syntax, semantic }) => syntax + semantic > 0 && Number.isFinite(syntax + semantic),
    "must add up to a finite number above 0, as { syntax: 0.85, semantic: 0.15 } does",
  ),
);
const confidence = v.pipe(v.number(), v.minValue(0, "must be from 0 to 1"), v.maxValue(1, "must be from 0 to 1"));

const Shape = v.strictObject({
  model: v.optional(v.string()),
  enforcement: v.optional(Enforcement, "permissive"),
  reject: v.optional(confidence, 0.3),
  warn: v.optional(confidence, 0.5),
  weights: v.optional(WeightsShape),
});

export const style = checkType(
  Shape,
  ({ model: name, enforcement, reject, warn, weights = DEFAULT_WEIGHTS }, context) => {
    const model = modelNamed(name, context);
    let others: RuleSet | undefined;
    return {
      wholeFile: false,
      mild: enforcement !== "strict",
      scoring: { style: model, weights },
      joins(ruleSet) {
        others = ruleSet;
      },
      listen(language) {
        if (!language.style) return undefined;
        // A codebase's model has nothing to say about a language that it has never seen.
        if (enforcement === "log-only" || (model.file && !model.knows(language))) return undefined;
        const sink = new Scorer(model.of(language), weights);
        return {
          sink,
          violations({ source, reading }) {
            const rejects = enforcement === "strict" && sink.confidence < reject;
            if (!rejects && sink.confidence >= warn) return [];
            const hints = hintsFor(source, language, conventionsInForce(model, language, others), reading);
            const values = {
              confidence: (Math.floor(100 * sink.confidence) / 100).toFixed(2),
              threshold: String(rejects ? reject : warn),
              hints: hints.map(({ line, message }) => `\nLine ${line}: ${message}`).join(""),
            };
            return [{ ...source.lineSpan(hints[0]?.line ?? 1), values, mild: !rejects }];
          },
        };
      },
    };
  },
);

/** Loads the model that a rule's parameter `model` names. Without one, it is the bundled model. */
export function modelNamed(name: string | undefined, { library, host, at }: CheckContext): StyleModel {
  if (name === undefined) return new StyleModel();
  if (library.values.styleModel) return library.values.styleModel;
  const path = modelPath(host, host.path.resolve(library.folders[0] ?? "", name));
  library.inputs.add(path);
  try {
    return loadModel(host, path);
  } catch (error) {
    return at(["model"])(messageOf(error), Object(error).kind === "limit" ? "limit" : "config");
  }
}
