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
  /** In a stream: the same for all attempts at one answer. */
  stream?: string;
  violations: Pick<Violation, "rule" | "severity" | "line">[];
  passed_rules: string[];
  total_rules: number;
  code_length_lines: number;
  code_hash: string;
  scan_ms: number;
}

const unwritable = new Set<string>();

export function scanLogger(
  { host, logFile }: { host: Host; logFile: string | undefined },
  iteration = 1,
  stream?: string,
): ((scan: Scan) => void) | undefined {
  if (!logFile) return undefined;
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
      code_hash: `sha256:${host.sha256(source.text).slice(0, 12)}`,
      scan_ms: Math.round(milliseconds),
    };
    try {
      host.files.append(logFile, `${JSON.stringify(record)}\n`);
    } catch (error) {
      // A log that cannot be written does not change the verdict, so it is only warned of, once.
      if (!unwritable.has(logFile)) host.warn(`Scans are not being logged: ${messageOf(error)}`);
      unwritable.add(logFile);
    }
  };
}
