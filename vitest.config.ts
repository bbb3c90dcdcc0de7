import { defineConfig } from "vitest/config";

// Tests import "guiderail" by name, so they run the built package, as users do.
export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: "100%",
    testTimeout: 60_000,
    server: { deps: { external: [/\/dist\//] } },
  },
});
