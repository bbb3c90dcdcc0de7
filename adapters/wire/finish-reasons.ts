/**
 * The reasons, in any API, which say that the model was done. Servers keep adding others, such as `abort`, `repetition`
 * and `sensitive`, so a reason that is not listed counts as cut off.
 */
const COMPLETE: ReadonlySet<string> = new Set([
  "stop",
  "stop_sequence",
  "end_turn",
  "end",
  "eos",
  "eos_token",
  "complete",
  "completed",
  "normal",
  "tool_call",
  "tool_calls",
  "tool_use",
  "function_call",
  "compaction",
]);

/** Some servers give no reason in a reply that is not streamed. That reply has arrived whole, and counts as complete. */
export function isCutOff(reason: string | null | undefined): boolean {
  return Boolean(reason) && !COMPLETE.has(String(reason).toLowerCase());
}
