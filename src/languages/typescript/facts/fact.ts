import type { RawViolation, ReadOptions } from "../../language.js";
import type { Source, Span } from "../../source.js";
import type { Observer } from "../syntax/statement.js";

export type FactOptions = Pick<ReadOptions, "project" | "knownNames" | "filename" | "fragment" | "excerpt" | "facts">;

export type Fact = (report: (raw: RawViolation) => void, source: Source, options: FactOptions) => Observer;

export const spanOf = ({ start, end }: Span): Span => ({ start, end });
