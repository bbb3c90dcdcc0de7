// A mend request asks a narrow question, whose answer must be plain text. These fields of a Chat request would bind or
// add to that answer. The AI SDK passes the same ones to compatible servers, in a provider's options.

const FORMATS = ["response_format", "format", "json_schema", "structured_outputs", "structural_tag", "regex", "ebnf"];
const ENDINGS = ["stop", "stop_token_ids", "stop_regex", "min_tokens", "ignore_eos"];
const OUTPUTS = ["n", "best_of", "prediction", "audio", "modalities", "responseModalities", "allowed_token_ids"];
const PREFILLS = ["continue_final_message", "add_generation_prompt", "echo"];
const SEARCHES = ["web_search_options", "search_parameters", "searchParameters", "enable_search", "search_options"];
const BINDING: ReadonlySet<string> = new Set([...FORMATS, ...ENDINGS, ...OUTPUTS, ...PREFILLS, ...SEARCHES]);
/** vLLM's `guided_json` and its kin, and llama.cpp's `grammar` with its settings. */
const BINDING_FAMILY = /^(?:guided_|grammar)/;

/** Copies a request without the fields that would bind a mend's reply, or make the provider search. */
export function withoutBindings<Fields extends object>(fields: Fields): Fields {
  const kept = Object.entries(fields).flatMap(([name, value]): [string, unknown][] => {
    if (BINDING.has(name) || BINDING_FAMILY.test(name)) return [];
    // OpenRouter's search is a plugin, and NVIDIA nests its grammars.
    if (name === "plugins" && Array.isArray(value)) return [[name, value.filter((plugin) => plugin?.id !== "web")]];
    return [[name, name === "nvext" && value ? withoutBindings(value) : value]];
  });
  return Object.fromEntries(kept) as Fields;
}

export function withoutFields<Fields extends object>(fields: Fields, ...names: string[]): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([name]) => !names.includes(name))) as Fields;
}
