declare function loadParser(): typeof import("@babel/parser");
export = loadParser;
