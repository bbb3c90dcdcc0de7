/** The usage that each attempt of a turn has reported. */
export class UsageLedger {
  readonly #reports: { usage: object | undefined }[] = [];

  /** Opens the account of one attempt. */
  open(): UsageAccount {
    const own: { usage: object | undefined } = { usage: undefined };
    this.#reports.push(own);
    return {
      record(usage) {
        const given = Object.entries(usage ?? {}).filter(([, value]) => value !== null && value !== undefined);
        if (given.length > 0) own.usage = { ...own.usage, ...Object.fromEntries(given) };
      },
      total: (usage) => {
        if (!usage) return usage;
        const others = this.#reports.filter((report) => report !== own && report.usage);
        if (others.length === 0) return usage;
        return others.reduce<unknown>((sum, report) => add(sum, report.usage), {
          ...usage,
          ...own.usage,
        }) as typeof usage;
      },
    };
  }
}

export interface UsageAccount {
  /** A later report of a field replaces an earlier one. */
  record(usage: object | null | undefined): void;
  /** Adds the other attempts' usage to `usage`. It returns the same object if there is nothing to add. */
  total<Usage extends object | null | undefined>(usage: Usage): Usage;
}

function add(ours: unknown, theirs: unknown): unknown {
  if (typeof ours === "number" && typeof theirs === "number") return ours + theirs;
  if (!isRecord(ours) || !isRecord(theirs)) return ours ?? theirs;
  return Object.fromEntries(Object.keys({ ...ours, ...theirs }).map((key) => [key, add(ours[key], theirs[key])]));
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
