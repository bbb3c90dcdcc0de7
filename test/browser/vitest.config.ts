import { defineConfig } from "vitest/config";
import base from "../../vitest.config.js";

// These tests need Chromium, so `npm test` leaves them out.
export default defineConfig({ test: { ...base.test, include: ["test/browser/*.browser.ts"], hookTimeout: 60_000 } });
