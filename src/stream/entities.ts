const CHARACTERS: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'", "#39": "'" };

/** Undoes HTML's escapes. Text that also has a character bare was not escaped, so its escapes of that one are its own. */
export function withoutEntities(text: string): string {
  if (!text.includes("&") || text.includes("<") || /&(?!#?\w+;)/.test(text)) return text;
  const bareQuotes = ['"', "'"].filter((quote) => text.includes(quote));
  return text.replace(/&(lt|gt|amp|quot|apos|#39);/g, (written, name: string) => {
    const character = CHARACTERS[name] as string;
    return bareQuotes.includes(character) ? written : character;
  });
}
