export type Severity = "block" | "warn";

/** Lines and columns count from 1, within the code; the end is exclusive. */
export interface Violation {
  rule: string;
  severity: Severity;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  /** The text of `line`. */
  source: string;
  message: string;
  fix: string;
}

export interface Verdict {
  status: "passed" | "rejected" | "unchecked";
  /**
   * Why the code is `unchecked`. `partial` tells that there may be code that could not be read, or that a blocking
   * rule could not run on it.
   */
  reason?: "language" | "scope" | "cut-off" | "partial" | "off";
  /** The file's name, or `<code>` if it has none. */
  file: string;
  schema: string;
  violations: Violation[];
  summary: { blocking: number; warnings: number; total_rules: number };
}

export const UNNAMED = "<code>";

export function isBlocking(violation: Violation): boolean {
  return violation.severity === "block";
}

export function makeVerdict(
  subject: { file: string; schema: string; rules: number },
  violations: Violation[],
  reason?: Verdict["reason"],
): Verdict {
  const blocking = violations.filter(isBlocking).length;
  return {
    status: blocking > 0 ? "rejected" : reason ? "unchecked" : "passed",
    ...(blocking === 0 && reason && { reason }),
    file: subject.file,
    schema: subject.schema,
    violations,
    summary: { blocking, warnings: violations.length - blocking, total_rules: subject.rules },
  };
}

/** The verdict on a whole answer: the worst of its blocks'. An answer with no code passes. */
export function combineVerdicts(verdicts: readonly Verdict[], schema: string): Verdict {
  const [first] = verdicts;
  if (first && verdicts.length === 1) return first;
  const reasons = verdicts.map((verdict) => verdict.reason);
  return makeVerdict(
    { file: UNNAMED, schema, rules: verdicts.reduce((most, { summary }) => Math.max(most, summary.total_rules), 0) },
    verdicts.flatMap((verdict) => verdict.violations),
    reasons.includes("cut-off") ? "cut-off" : reasons.find(Boolean),
  );
}
