import type { LanguageModelMiddleware } from "ai";

// The provider specification's types, by way of `ai`, so that they are those of the version that is installed.

type StreamCall = Parameters<NonNullable<LanguageModelMiddleware["wrapStream"]>>[0];

export type Model = StreamCall["model"];
export type Params = StreamCall["params"];
export type Streamed = Awaited<ReturnType<StreamCall["doStream"]>>;
export type Generated = Awaited<ReturnType<StreamCall["doGenerate"]>>;
export type Part = Streamed["stream"] extends ReadableStream<infer Item> ? Item : never;
