import type { Host } from "../host/host.js";

/** A larger file is generated or minified, and is not worth reading for its names. */
const LARGEST_FILE = 8_000_000;
/** The cache of each parser starts afresh at this many files, so that a long-lived guide stays small. */
const MOST_FILES = 20_000;

/** A file system's clock is coarse, so a folder that changed this recently may change again and keep its time. */
const SETTLING_MS = 2000;

type Parse<Value> = (text: string, path: string) => Value;

/** What parsers have made of files on disk, and what folders hold. An entry holds while its file's size and time of change do. */
export class FileCache {
  readonly #byParser = new WeakMap<Parse<unknown>, Map<string, { stamp: string; value: unknown }>>();
  readonly #listings = new Map<string, { changedAt: number; entries: readonly string[] }>();

  constructor(private readonly host: Host) {}

  parsed<Value>(path: string, parse: Parse<Value>): Value | "unknown" | undefined {
    const stat = this.host.files.stat(path);
    if (!stat || stat.isFolder) return undefined;
    const entries = this.#byParser.get(parse) ?? new Map();
    this.#byParser.set(parse, entries);
    const stamp = `${stat.bytes} ${stat.changedAt}`;
    const known = entries.get(path);
    if (known?.stamp === stamp) return known.value;
    const text = stat.bytes > LARGEST_FILE ? undefined : this.#read(path);
    const value = text === undefined ? "unknown" : parse(text, path);
    if (entries.size >= MOST_FILES) entries.clear();
    entries.set(path, { stamp, value });
    return value;
  }

  /** The names in a folder, or none if it is no folder. */
  list(folder: string): readonly string[] {
    const stat = this.host.files.stat(folder);
    if (!stat?.isFolder) return [];
    const { changedAt = Date.now() } = stat;
    const known = this.#listings.get(folder);
    if (known && known.changedAt === changedAt) return known.entries;
    const entries = this.host.files.list(folder);
    if (this.#listings.size >= MOST_FILES) this.#listings.clear();
    if (Date.now() - changedAt > SETTLING_MS) this.#listings.set(folder, { changedAt, entries });
    return entries;
  }

  #read(path: string): string | undefined {
    try {
      return this.host.files.readText(path, { lossy: true });
    } catch {
      // A module that cannot be decoded tells nothing about the code that imports it.
      return undefined;
    }
  }
}
