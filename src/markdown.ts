/** Writes text as a Markdown code block, with a fence that nothing in the text can close. */
export function fenced(text: string, label: string): string {
  const longest = (text.match(/`{3,}/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${label}\n${text}\n${fence}`;
}
