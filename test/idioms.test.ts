import { describe, expect, test } from "vitest";
import { LANGUAGES } from "../src/languages/index.js";
import { fenced } from "./support/answers.js";
import { chunksOf, collect, guide, ofType } from "./support/streams.js";

describe.each(LANGUAGES.filter(({ style }) => style))("$name", ({ name: language, style: { idioms } }) => {
  test.each(idioms)(
    "$name matches its example, in a file and in a stream, and not its look-alike",
    async ({ name, example, lookAlike }) => {
      const [found, other] = [await guide.score(example, { language }), await guide.score(lookAlike, { language })];
      expect({ inExample: found.syntaxError, inLookAlike: other.syntaxError }).toEqual({
        inExample: undefined,
        inLookAlike: undefined,
      });
      expect(found.idioms.map((idiom) => idiom.name)).toContain(name);
      expect(other.idioms.map((idiom) => idiom.name)).not.toContain(name);

      const events = await collect(guide.watch(chunksOf(fenced(example, language), 3)));
      expect(ofType(events, "statement").flatMap(({ patterns }) => patterns)).toContain(name);
      expect(ofType(events, "score").at(-1).confidence).toBe(found.confidence);
    },
  );
});
