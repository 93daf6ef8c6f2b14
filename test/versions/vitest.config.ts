import { defineConfig } from "vitest/config";

export default defineConfig({ test: { include: ["test/versions/suite.ts"], testTimeout: 300_000 } });
