import { isBlocking } from "../../gate/verdict.js";
import type { GuideEvent } from "../../guide/events.js";

const DONE = { fix: "fixed", mend: "mended" } as const;

/** The line that the proxy prints for an event, if any. It names rules and places, and quotes no code. */
export function lineFor(event: GuideEvent, mode: "hard" | "soft"): string | undefined {
  if (event.type === "repair") return `${DONE[event.step]} ${event.rule} at line ${event.line} of block ${event.block}`;
  if (event.type === "retry") return `asked again, in request ${event.attempt}`;
  if (event.type !== "verdict" || event.verdict.status !== "rejected") return undefined;
  const faults = event.verdict.violations.filter(isBlocking).map(({ rule, line }) => `${rule} at line ${line}`);
  const place = `block ${event.block}${event.filename ? ` (${event.filename.replace(/\s/g, " ")})` : ""}`;
  return `${mode === "soft" ? "would reject" : "rejected"} ${place}: ${faults.join(", ")}`;
}
