import type { wrapLanguageModel } from "ai";

// The provider specification's types, by way of `ai`, so that they are those of the version that is installed.

/** The early releases of ai 5 export no name for it. */
export type Middleware = Exclude<Parameters<typeof wrapLanguageModel>[0]["middleware"], readonly unknown[]>;

type StreamCall = Parameters<NonNullable<Middleware["wrapStream"]>>[0];

export type Model = StreamCall["model"];
export type Params = StreamCall["params"];
export type Streamed = Awaited<ReturnType<StreamCall["doStream"]>>;
export type Generated = Awaited<ReturnType<StreamCall["doGenerate"]>>;
export type Part = Streamed["stream"] extends ReadableStream<infer Item> ? Item : never;
export type Finish = Extract<Part, { type: "finish" }>;
