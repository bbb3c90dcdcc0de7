import { expect, test } from "vitest";
import { nothingDelivered } from "../src/guide/deliver/delivered.js";
import { Holdback } from "../src/guide/deliver/holdback.js";
import { cases } from "./support/fuzz.js";
import { randomChunks } from "./support/streams.js";

const exchange = {
  slice: (chunk, from, to) => chunk.slice(from, to),
  rewrite: (chunk, change) => change(chunk, 0),
  write: (chunk, out) => out.push(chunk),
};

function holding(chunks) {
  const delivered = nothingDelivered();
  const holdback = new Holdback("passed", delivered, { exchange });
  for (const chunk of chunks) {
    holdback.addText(chunk);
    holdback.addChunk(chunk);
  }
  return { holdback, delivered };
}

test("a replaced range goes out as its new text, in events and in chunks, however the text was cut", () => {
  const text = "Use:\nvalue = eval(raw)\nprint(value)\n";
  for (const { random, below } of cases(200)) {
    const { holdback, delivered } = holding(randomChunks(text, random));
    const out = [];
    holdback.startBlock();
    holdback.markSafe(below(6));
    holdback.flush(out);
    holdback.replace({ start: 23, end: 36, text: "" });
    holdback.replace({ start: 13, end: 17, text: "json.loads" });
    holdback.markSafe(below(text.length));
    holdback.flush(out);
    holdback.releaseAll(out);
    const expected = "Use:\nvalue = json.loads(raw)\n";
    expect({ events: delivered.text, chunks: out.join("") }).toEqual({ events: expected, chunks: expected });
  }
});

test("text that has gone out, or has not arrived, cannot be replaced", () => {
  const { holdback } = holding(["one two"]);
  holdback.markSafe(4);
  expect(() => holdback.replace({ start: 3, end: 6, text: "" })).toThrow("is not held");
  expect(() => holdback.replace({ start: 4, end: 8, text: "" })).toThrow("is not held");
});
