#!/usr/bin/env node
import { createRequire } from "node:module";
import { isAgentName } from "./hook/agent-names.js";

const [command, agent, ...rest] = process.argv.slice(2);
const require = createRequire(import.meta.url);
// Agents and editors wait for these two commands again and again, so neither loads anything of the others.
if (command === "hook" && isAgentName(agent) && rest.length === 0) require("./hook.cjs");
else if (command === "check") require("./check.cjs");
else await (await import("./run-program.js")).runProgram();
