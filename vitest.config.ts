import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";

const files = readdirSync("test", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".test.ts"))
  .map((name) => `test/${name}`);
const heavy = files.filter((path) => /^test\/(install|peers|upgrade)\//.test(path));
const light = files.filter((path) => !heavy.includes(path));
// Sigstore's mocks load nock, which replaces `http.request` for the whole process.
const patchesHttp = (path: string): boolean =>
  /support\/sigstore|@sigstore\/mock|repo-mock/.test(readFileSync(path, "utf8"));

const common = {
  setupFiles: "test/support/setup.ts",
  // Generous, because they only catch hangs: no test measures speed.
  testTimeout: 60_000,
  hookTimeout: 60_000,
  expect: { requireAssertions: true, poll: { timeout: 20_000 } },
};

export default defineConfig({
  test: {
    globalSetup: "test/support/global-setup.ts",
    maxWorkers: 2,
    projects: [
      // These share processes, since loading the server anew for each file would be a quarter of the run.
      { test: { ...common, name: "shared", include: light.filter((path) => !patchesHttp(path)), isolate: false } },
      { test: { ...common, name: "isolated", include: light.filter(patchesHttp) } },
      { test: { ...common, name: "heavy", include: heavy } },
    ],
  },
});
