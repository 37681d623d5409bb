import fc from "fast-check";
import { afterAll, vi } from "vitest";
import { runCleanUps } from "./clean-up.js";

fc.configureGlobal({ seed: 8470 });
afterAll(async () => {
  await runCleanUps();
  // In `npm test` the next file runs in this process, since loading the server anew would be a quarter of the run.
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals();
});
