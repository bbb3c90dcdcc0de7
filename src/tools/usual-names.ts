// What tools and their arguments are usually called. A tool's name is matched in lower case, with _ between its words.

export const USUAL: Readonly<Record<"path" | "code" | "old" | "new" | "patch", RegExp>> = {
  path: /^(?:path|file|(?:target_?|absolute_?|relative_?|output_?)(?:file|path)|file_?(?:path|name))$/i,
  code: /^(?:contents?|code|text|source|script|body|data|(?:file|new|source|python|code)_?(?:text|contents?|code))$/i,
  old: /^(?:old_?(?:str|string|text|content|code)|search|find)$/i,
  new: /^(?:(?:new|insert)_?(?:str|string|text|content|code)|replace(?:ment)?|code_edit)$/i,
  patch: /^(?:diff|patch|patch_?text|input|edits)$/i,
};
/** Without a path, the others are too often prose. */
export const RUNNABLE = /code$|^script$/i;
export const LANGUAGE_IN_NAME = /(?:^|[\W_])(?:i?(python|py)|(javascript|js|typescript|ts)|(node))(?:$|[\W_\d])/;
export const ADDS_TO_FILE = /append|insert|prepend|^a$|(?:replace|edit|update)_(?:lines?|range)/i;
export const NAMES_LINES = /^(?:start|end)_?line/i;
/** Beside a path these may be a remark on the file, or what to look for in it. */
export const VAGUE = /^(?:text|body|data|source)$/i;
export const WRITES = /write|(?:^|[\W_])(?:create|save|put|add|append|insert|prepend|edit|update|replace)/;
export const TALKS = /(?:^|[\W_])(?:comment|review|issue|message|search|grep)/;
/** What a tool that is named for a language may call its code. */
export const COMMAND = /^(?:query|command|cmd)$/i;
/** How a `code_edit` has to mark the lines that it leaves alone. */
export const KEPT_LINES = /^[ \t]*(?:#|\/\/|\{\/\*) \.\.\. existing code \.\.\..*$/gm;
