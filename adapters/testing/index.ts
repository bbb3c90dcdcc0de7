export { type ScriptedHandlers, type ScriptedHandlersOptions, scriptedHandlers } from "./handlers.js";
export type { ScriptedReply, ScriptedRequest } from "./reply.js";
export type { ScriptedOptions } from "./script.js";
export { type ScriptedProvider, scriptedProvider } from "./server.js";
