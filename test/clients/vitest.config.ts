import { defineConfig } from "vitest/config";
import base from "../../vitest.config.js";

// These tests need the clients that run.ts installs, so `npm test` leaves them out. They take turns at one port.
export default defineConfig({
  test: { ...base.test, include: ["test/clients/*.clients.ts"], fileParallelism: false, testTimeout: 120_000 },
});
