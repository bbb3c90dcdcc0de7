import * as v from "valibot";

/** All that the summary needs of a line. Gatehouse's lines have it too. */
const Entry = v.object({
  file: v.string(),
  status: v.string(),
  iteration: v.optional(v.number(), 1),
  stream: v.optional(v.string()),
  violations: v.array(v.object({ rule: v.string() })),
  repairs: v.optional(v.array(v.object({ step: v.string() }))),
});

export interface LogSummary {
  scans: number;
  rejected: number;
  /** The numbers of the lines that could not be read. */
  unreadable: number[];
  /** The rules that were broken, with the most often broken one first. */
  rules: { rule: string; scans: number; violations: number }[];
  /** How many files and answers passed at each attempt. */
  attemptsToPass: Record<number, number>;
  /** Files and answers whose last scan was a rejection. */
  unresolved: number;
  /** How many fixes and mends were made. It is missing if there were none. */
  repairs?: Record<string, number>;
}

export async function summarizeLog(lines: AsyncIterable<string> | Iterable<string>): Promise<LogSummary> {
  const summary: LogSummary = { scans: 0, rejected: 0, unreadable: [], rules: [], attemptsToPass: {}, unresolved: 0 };
  const rules = new Map<string, LogSummary["rules"][number]>();
  /** For each file, its rejections since it last passed. */
  const files = new Map<string, number>();
  /** For each answer, its last attempt, and how many blocks of that were rejected and not repaired. */
  const streams = new Map<string, { attempt: number; rejected: number }>();
  const passed = (attempt: number): void => {
    summary.attemptsToPass[attempt] = (summary.attemptsToPass[attempt] ?? 0) + 1;
  };

  let number = 0;
  for await (const line of lines) {
    number++;
    if (line.trim() === "") continue;
    const { success, output: entry } = v.safeParse(v.pipe(v.string(), v.trim(), v.parseJson(), Entry), line);
    if (!success) {
      summary.unreadable.push(number);
      continue;
    }
    if (entry.repairs) {
      for (const { step } of entry.repairs)
        summary.repairs = { ...summary.repairs, [step]: (summary.repairs?.[step] ?? 0) + 1 };
      const stream = streams.get(entry.stream ?? "");
      if (stream?.attempt === entry.iteration && stream.rejected > 0) stream.rejected--;
      continue;
    }
    const rejected = entry.status === "rejected";
    summary.scans++;
    if (rejected) summary.rejected++;
    const seen = new Set<string>();
    for (const { rule } of entry.violations) {
      const tally = rules.get(rule) ?? { rule, scans: 0, violations: 0 };
      rules.set(rule, { rule, scans: tally.scans + (seen.has(rule) ? 0 : 1), violations: tally.violations + 1 });
      seen.add(rule);
    }
    if (entry.stream) {
      const before = streams.get(entry.stream);
      streams.set(entry.stream, {
        attempt: entry.iteration,
        rejected: Number(rejected) + (before?.attempt === entry.iteration ? before.rejected : 0),
      });
    } else {
      const failures = files.get(entry.file);
      // A file that had passed and passes again does not count as a new attempt.
      if (!rejected && failures !== 0) passed((failures ?? 0) + 1);
      files.set(entry.file, rejected ? (failures ?? 0) + 1 : 0);
    }
  }
  for (const { attempt, rejected } of streams.values()) {
    if (rejected > 0) summary.unresolved++;
    else passed(attempt);
  }
  summary.unresolved += [...files.values()].filter(Boolean).length;
  summary.rules = [...rules.values()].sort((a, b) => b.scans - a.scans || b.violations - a.violations);
  return summary;
}
