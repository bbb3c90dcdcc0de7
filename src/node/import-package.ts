/** Imports an installed package in a way that no bundler follows, so that an application does not carry it. */
export function importPackage(name: string): Promise<unknown> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ name);
}
