export type { ScriptedReply, ScriptedRequest } from "./reply.js";
export { type ScriptedOptions, type ScriptedProvider, scriptedProvider } from "./server.js";
