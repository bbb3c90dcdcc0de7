// Installs real clients, and tests them where there is no network: npm run test:clients -- [Vitest's arguments]
import { install, runWithoutNetwork } from "../../bench/third-party.js";

for (const name of ["sdks", "frameworks-python", "frameworks-js", "aider", "opencode", "codex"] as const) install(name);
const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config", "test/clients/vitest.config.ts"];
process.exitCode = runWithoutNetwork([...vitest, ...process.argv.slice(2)]);
