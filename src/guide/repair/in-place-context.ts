import { hasFix } from "../../gate/fixes.js";
import type { SteeredViolation } from "../../gate/steered-violation.js";
import { LANGUAGES } from "../../languages/index.js";
import type { History } from "../history.js";
import type { InPlaceContext } from "./in-place.js";
import type { Asker } from "./mend/asker.js";
import { isMendable } from "./mend/questions.js";
import { type InPlaceFacts, nextStep } from "./next-step.js";

/** Gathers what repairs of held code need, or gives nothing if this turn repairs nothing in place. */
export function inPlaceContext(history: History<unknown>, asker: Asker, styleAsker: Asker): InPlaceContext | undefined {
  const { settings } = history;
  const isAllowed = settings.repairs.includes("fix") || settings.repairs.includes("mend");
  if (!history.enforces || !isAllowed) return undefined;
  return {
    settings,
    asker,
    styleAsker,
    nextStep(facts, { rejections, place, report }) {
      // Code in a tool call is never resumed.
      return nextStep(history.situationAt(report.tool === undefined ? rejections : [], place.block, facts));
    },
  };
}

/** What may be possible in place once a block that is still open has closed, as far as its rules tell. */
export function prospectsOf(
  rejections: readonly SteeredViolation[],
  { settings, asker }: InPlaceContext,
): InPlaceFacts {
  const { rules } = settings.policy.schema;
  const broken = rules.filter(({ id }) => rejections.some(({ violation }) => violation.rule === id));
  return {
    fixable: broken.some((rule) => LANGUAGES.some((language) => hasFix(rule, language))),
    mendable: asker.requestsLeft > 0 && rejections.every(({ violation }) => isMendable(violation, rules)),
  };
}
