// The lines that set off the two sides of a search/replace edit.

export const SEARCH = /^\s*(?:<{4,9}|-{5,9}) ?(?:SEARCH|ORIGINAL)>?\s*$/;
/** A quick test that every line passes which has a `SEARCH` marker after some margin. */
export const MAY_BE_SEARCH = /<{4}|-{5}/;
export const DIVIDER = /^\s*={5,9}\s*$/;
export const REPLACE = /^\s*(?:>{4,9}|\+{5,9}) ?(?:REPLACE|UPDATED)>?\s*$/;
