import { messageOf } from "../errors.js";
import type { Host } from "../host/host.js";
import type { Source } from "../languages/source.js";
import type { Verdict, Violation } from "./verdict.js";

export interface Scan {
  verdict: Verdict;
  /** The schema's version. */
  version: string;
  /** The rules that saw all of the code. */
  ran: readonly { id: string }[];
  source: Source;
  milliseconds: number;
}

/** One line of `violations.jsonl`. It holds no code. */
export interface ScanRecord extends Pick<Verdict, "file" | "schema" | "status"> {
  timestamp: string;
  event: "scan";
  schema_version: string;
  /** The attempt, in a stream; else 1. */
  iteration: number;
  /** For a scan in a stream, this is an id that all the attempts at one answer share. */
  stream?: string;
  violations: Pick<Violation, "rule" | "severity" | "line">[];
  passed_rules: string[];
  total_rules: number;
  code_length_lines: number;
  code_hash: string;
  scan_ms: number;
}

/** The line that follows a rejected scan if its code was then repaired in place. */
export interface RepairRecord
  extends Pick<ScanRecord, "timestamp" | "file" | "schema" | "iteration" | "stream" | "status" | "violations"> {
  event: "repair";
  repairs: { step: string; rule: string; line: number }[];
}

type Log = { host: Host; logFile: string | undefined };

const unwritable = new Set<string>();

export function scanLogger(log: Log, iteration = 1, stream?: string): ((scan: Scan) => void) | undefined {
  if (!log.logFile) return undefined;
  return ({ verdict, version, ran, source, milliseconds }) => {
    const broken = new Set(verdict.violations.map(({ rule }) => rule));
    const record: ScanRecord = {
      timestamp: new Date().toISOString(),
      event: "scan",
      file: verdict.file,
      schema: verdict.schema,
      schema_version: version,
      iteration,
      stream,
      status: verdict.status,
      violations: verdict.violations.map(({ rule, severity, line }) => ({ rule, severity, line })),
      passed_rules: ran.map(({ id }) => id).filter((id) => !broken.has(id)),
      total_rules: verdict.summary.total_rules,
      code_length_lines: source.lines.length,
      code_hash: `sha256:${log.host.sha256(source.text).slice(0, 12)}`,
      scan_ms: Math.round(milliseconds),
    };
    append(log, record);
  };
}

/** `verdict` is that of the repaired code. */
export function logRepair(
  log: Log,
  verdict: Verdict,
  made: Pick<RepairRecord, "iteration" | "stream" | "repairs">,
): void {
  const { file, schema, status } = verdict;
  const violations = verdict.violations.map(({ rule, severity, line }) => ({ rule, severity, line }));
  const repairs = made.repairs.map(({ step, rule, line }) => ({ step, rule, line }));
  append(log, {
    timestamp: new Date().toISOString(),
    event: "repair",
    file,
    schema,
    ...made,
    status,
    violations,
    repairs,
  });
}

function append({ host, logFile }: Log, record: ScanRecord | RepairRecord): void {
  if (!logFile) return;
  try {
    host.files.append(logFile, `${JSON.stringify(record)}\n`);
  } catch (error) {
    // A log that cannot be written does not change the verdict, so it is only warned of, once.
    if (!unwritable.has(logFile)) host.warn(`Scans are not being logged: ${messageOf(error)}`);
    unwritable.add(logFile);
  }
}
