const made = new Map<string, Map<string | number, string>>();

/**
 * `kind:detail`, as one shared string. States are looked up millions of times, and a string built afresh has to be
 * hashed afresh. Both parts must come from a fixed vocabulary.
 */
export function compound(kind: string, detail: string | number): string {
  let details = made.get(kind);
  if (!details) {
    details = new Map();
    made.set(kind, details);
  }
  let state = details.get(detail);
  if (!state) {
    state = [kind, detail].join(":");
    details.set(detail, state);
  }
  return state;
}
