#!/usr/bin/env node
import { createRequire } from "node:module";
import { isAgentName } from "./hook/agent-names.js";

const [command, agent, ...rest] = process.argv.slice(2);
// An agent waits for its hook before every tool call, so the hook loads nothing of the other commands.
if (command === "hook" && isAgentName(agent) && rest.length === 0) createRequire(import.meta.url)("./hook.cjs");
else await import("./run-program.js");
