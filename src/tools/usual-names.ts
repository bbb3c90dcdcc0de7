// What tools and their arguments are usually called. A tool's name is matched in lower case, with _ between its words.

export type Role = "path" | "code" | "old" | "new" | "patch";

export const USUAL: Readonly<Record<Role, RegExp>> = {
  path: /^(?:(?:target|absolute|relative|output|notebook)_?)?(?:path|file|file_?(?:path|name)|notebook)$/i,
  code: /^(?:contents?|code|text|source|script|body|data|(?:file|new|source|python|code|cell)_?(?:text|contents?|code|source))$/i,
  old: /^(?:old_?(?:str|string|text|content|code)|(?:search|find)(?:_?(?:str|string|text))?|target_?content)$/i,
  new: /^(?:(?:new|insert|replace(?:ment)?)_?(?:str|string|text|content|code)|replace(?:ment|_?with)?)$/i,
  patch: /^(?:diff|patch|(?:patch|diff)_?(?:text|content)|unified_?diff|input|edits|changes)$/i,
};

/** Without a path, the other names for code are too often prose. */
export const RUNNABLE = /code$|^script$|^cell_?source$/i;
/** Beside a path, these may be a remark on the file, or what to look for in it. */
export const VAGUE = /^(?:text|body|data|source|changes)$/i;
/** A sketch of an edit, which a second model merges into the file. */
export const SKETCH = /^(?:code_?edit|edit_?snippet|changes)$/i;
/** Arguments that pick what a tool with several uses does. */
export const OPERATION = /^(?:command|mode|operation|action|type|edit_?(?:mode|type))$/i;
export const COMMAND = /^(?:commands?|cmd|command_?line|shell_?command|argv|chars)$/i;
export const FOLDER = /^(?:cwd|workdir|working_?dir(?:ectory)?|dir_?path|directory)$/i;
export const FIRST_LINE = /^(?:(?:start|from|first)_?line(?:_?number)?|line_?start)$/i;
export const LAST_LINE = /^(?:(?:end|to|last)_?line(?:_?number)?|line_?end)$/i;
export const OTHER_LINE = /^(?:line(?:_?(?:number|no|range))?|(?:insert_?)?(?:after|before|at)(?:_?line)?)$/i;
/** Arguments that tell a person about the call, or say what to look for. */
export const REMARK =
  /^(?:description|explanation|instructions?|reason|justification|summary|title|message|thought|pattern|regex|glob|security_risk)$/i;

export const LANGUAGE_IN_NAME = /(?:^|[\W_])(?:i?(python|py)|(javascript|js|typescript|ts)|(node))(?:$|[\W_\d])/;
export const SHELL_IN_NAME = /(?:^|[\W_])(?:bash|sh|zsh|shell|terminal)(?:$|[\W_])/;
export const WRITES = /write|(?:^|[\W_])(?:create|save|put|add|append|insert|prepend|edit|update|replace)/;
export const CREATES = /^(?:create|write|overwrite|rewrite|w)(?:_file)?$/;
export const DELETES = /(?:^|[\W_])(?:delete|remove)/;
export const CHANGES_A_PART = /append|insert|prepend|(?:^| )a$|(?:replace|edit|update)_(?:lines?|range)/;
/** Tools whose text is about code, and is neither written to a source file nor run. */
export const TALKS = /(?:^|[\W_])(?:comment|review|issue|message|search|grep)/;
export const READS = /(?:^|[\W_])(?:read|view|open|get|list|find|glob|undo|think|todo)/;
