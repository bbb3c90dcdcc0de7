import type { RawViolation } from "../../language.js";
import type { Source, Span } from "../../source.js";
import type { Observer } from "../syntax/statement.js";

export type Fact = (report: (raw: RawViolation) => void, source: Source) => Observer;

export const spanOf = ({ start, end }: Span): Span => ({ start, end });
