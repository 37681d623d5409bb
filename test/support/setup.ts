import fc from "fast-check";
import { afterAll, vi } from "vitest";
import { runCleanUps } from "./clean-up.js";

fc.configureGlobal({ seed: 8470 });
afterAll(async () => {
  await runCleanUps();
  // The next file may run in this process.
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals();
});
