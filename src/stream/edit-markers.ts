// The lines that set off the two sides of a search/replace edit.

export const SEARCH = /^\s*(?:<{4,9}|-{5,9}) ?(?:SEARCH|ORIGINAL)>?\s*$/;
export const DIVIDER = /^\s*={5,9}\s*$/;
export const REPLACE = /^\s*(?:>{4,9}|\+{5,9}) ?(?:REPLACE|UPDATED)>?\s*$/;
