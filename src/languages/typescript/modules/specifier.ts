/** Names that a runtime, a host application or a framework provides with no package of that name. */
const PROVIDED = new RegExp(
  "^(?:bun|deno|vscode|electron|original-fs|atom|k6|meteor|pnpapi|server-only|client-only|ember|rsvp|uxp|photoshop|" +
    "@env|@(?:internal|site|theme|theme-original|theme-init|generated|docusaurus|ember|glimmer|vite|qwik-city-plan))(?:/|$)",
);
const PACKAGE = /^((?:@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*)(\/[^!:]*)?$/i;

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}

export function withoutQuery(specifier: string): string {
  return specifier.replace(/(?!^)[?#].*/s, "");
}

/** Gives nothing for what cannot be a package, such as a path, a URL, `virtual:x`, `@/x`, `~x`, `#x` or `$lib`. */
export function packageOf(specifier: string): { name: string; subpath: string } | undefined {
  const [, name, rest = ""] = PACKAGE.exec(withoutQuery(specifier)) ?? [];
  return name === undefined || PROVIDED.test(name) ? undefined : { name, subpath: `.${rest}` };
}

export function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@(.*)\//, "$1__")}`;
}

/** What the `*` of a pattern stands for in the text. It is empty if a pattern with no `*` is the text. */
export function matchStar(pattern: string, text: string): string | undefined {
  const [before = "", after] = pattern.split("*");
  if (after === undefined) return pattern === text ? "" : undefined;
  const matches = text.length >= before.length + after.length && text.startsWith(before) && text.endsWith(after);
  return matches ? text.slice(before.length, text.length - after.length) : undefined;
}
