declare function loadRegexpp(): typeof import("@eslint-community/regexpp");
export = loadRegexpp;
