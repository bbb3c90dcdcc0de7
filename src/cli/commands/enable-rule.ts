import { switchRule } from "../switch-rule.js";
import type { ExitCode } from "../terminal.js";

export const run = (id: string): Promise<ExitCode> => switchRule(id, true);
