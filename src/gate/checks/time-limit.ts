import type { Host } from "../../host/host.js";
import type { Refuse } from "../../validation.js";

const LIMIT_MS = 1000;

/** Runs work that holds a user's regex, which could backtrack without end. */
export function withTimeLimit<Result>(host: Host, work: () => Result, refuse: Refuse): Result {
  const finished = host.runWithin(LIMIT_MS, work);
  if (finished) return finished.result;
  return refuse(
    `this pattern ran for over ${LIMIT_MS} ms, so the code was not checked. Remove nested repeats such as (a+)+.`,
    "rule",
  );
}
