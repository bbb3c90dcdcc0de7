import type { FormatFiller } from "../wire/format.js";
import type { Part } from "./types.js";

/** A provider shows its pings only to a caller who asks for raw chunks. */
export function isPing(part: Part | undefined): boolean {
  return part?.type === "raw" && /^(?:ping|keepalive)$/.test(Object(part.rawValue).type);
}

/** Fills a silence with metadata that says nothing. It restarts the timeout between chunks, and no consumer sees it. */
export function partsFiller(): FormatFiller<Part[]> {
  /** It holds the call's warnings, which are lost if another part comes first. */
  let start: Part | undefined;
  let hasBegun = false;
  let hasSentStart = false;
  return {
    isPing: (parts) => parts.length === 1 && isPing(parts[0]),
    see([first]) {
      if (!start && first?.type === "stream-start") start = first;
    },
    pass(parts) {
      const passed = hasSentStart ? parts.filter(({ type }) => type !== "stream-start") : parts;
      hasBegun ||= passed.length > 0;
      // A chunk with no parts would count as something that went out.
      return passed.length > 0 ? passed : undefined;
    },
    fill(ping) {
      const opening = !hasBegun && start ? [start] : [];
      hasSentStart ||= opening.length > 0;
      hasBegun = true;
      return [[...opening, ...(ping ?? [{ type: "response-metadata" as const }])]];
    },
  };
}
