import type { Weights } from "../../style/calibration.js";
import type { Scoring } from "../../style/rank.js";
import type { Refuse } from "../../validation.js";
import type { RuleSet } from "../rule.js";
import type { Setting } from "./schema.js";

const CONFIDENCE_RULE = "style-confidence";
export const CONVENTIONS_RULE = "style-conventions";

export interface StyleOptions {
  model: string | undefined;
  enforcement: "conform" | "strict" | "permissive" | "log-only" | undefined;
  weights: Weights | undefined;
}

/** The model that the style rules go by. If they name different ones, the one that scores confidence counts. */
export function scoringOf({ rules }: RuleSet): Scoring | undefined {
  const [confidence, conventions] = [CONFIDENCE_RULE, CONVENTIONS_RULE].map(
    (name) => rules.find(({ id }) => id === name)?.check.scoring,
  );
  return confidence?.style.file ? confidence : (conventions ?? confidence);
}

/**
 * Adds a caller's options to the settings of the two style rules. `conform` picks the rule about conventions, and any
 * other enforcement the one about confidence. With none given, the config's pick stands.
 */
export function applyStyleOptions(settings: Map<string, Setting[]>, options: StyleOptions, refuse: Refuse): void {
  const layersOf = (id: string): Setting[] => settings.get(id) ?? [];
  const add = (id: string, enabled: boolean, given: Record<string, unknown>): void => {
    const params = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
    settings.set(id, [...layersOf(id), { enabled, params, file: { at: () => refuse }, path: [] }]);
  };
  const param = (id: string, name: string): unknown =>
    layersOf(id).findLast(({ params }) => params?.[name])?.params?.[name];
  const isLearned =
    settings.has(CONVENTIONS_RULE) &&
    layersOf(CONVENTIONS_RULE).findLast(({ enabled }) => enabled !== undefined)?.enabled !== false;
  const { enforcement = isLearned ? "conform" : undefined, weights } = options;
  const [picked, other] =
    enforcement === "conform" ? [CONVENTIONS_RULE, CONFIDENCE_RULE] : [CONFIDENCE_RULE, CONVENTIONS_RULE];
  const model = options.model ?? param(picked, "model") ?? param(other, "model");
  if (enforcement !== "conform") {
    add(CONFIDENCE_RULE, true, { model, enforcement, weights });
    if (isLearned) add(CONVENTIONS_RULE, false, {});
    return;
  }
  if (!model && !param(CONVENTIONS_RULE, "choices"))
    refuse('"conform" needs the conventions of a project. Run "guiderail learn", or name a "styleModel".');
  add(CONVENTIONS_RULE, true, { model });
  if (settings.has(CONFIDENCE_RULE) && options.model)
    add(CONFIDENCE_RULE, layersOf(CONFIDENCE_RULE).findLast(({ enabled }) => enabled !== undefined)?.enabled ?? true, {
      model,
      weights,
    });
}
