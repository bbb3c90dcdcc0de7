const LONGEST_LINE = 300;
const DECORATED =
  /^(?:(?:#{1,6}|\/\/|[-*]|\d+\.) *)?[*_`"]{0,3}?(?:(?:file(?: ?name| ?path)?|path)[*`]{0,2}:[*`]{0,2} *)?[*`"]{0,3}([\w@~./\\[(][\w@~+$./\\:()[\]-]*\.[a-z]\w{0,9})[*`":]{0,4}$/i;

/** The file that a line names, if it says nothing else: `app.py`, `**app.py**`, `# app.py` or ``File: `app.py` ``. */
export function fileNameIn(line: string): string | undefined {
  return line.length > LONGEST_LINE ? undefined : DECORATED.exec(line.trim())?.[1];
}
