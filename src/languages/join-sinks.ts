import type { StyleSink } from "./language.js";

/** One sink that passes everything on to each of these. */
export function joinSinks(given: readonly (StyleSink | undefined)[]): StyleSink | undefined {
  const sinks = given.filter((sink) => sink !== undefined);
  if (sinks.length < 2) return sinks[0];
  return {
    syntax(state, parent, second, third, at) {
      for (const sink of sinks) sink.syntax(state, parent, second, third, at);
    },
    semantic(state, previous, second, third, at) {
      for (const sink of sinks) sink.semantic(state, previous, second, third, at);
    },
    idiom(name, span) {
      for (const sink of sinks) sink.idiom(name, span);
    },
    boundary() {
      for (const sink of sinks) sink.boundary();
    },
  };
}
