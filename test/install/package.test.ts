import { mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../support/clean-up.js";
import { copyOfWorkingTree } from "../support/files.js";
import { compileAgent, expectToIssue, installGlobally, npm, projectWith } from "../support/install.js";
import { brokenLinksUnder } from "../support/links.js";
import { outputOf } from "../support/processes.js";

const clone = await copyOfWorkingTree();
let tarball = "";
beforeAll(async () => {
  tarball = join(clone, (await npm(["pack", "--silent"], clone)).trim());
}, 240_000);

test("npx runs the clone's command, and leaves a current build alone", async () => {
  const builtAt = () => statSync(join(clone, "dist/src/cli/main.js")).mtimeMs;
  const before = builtAt();
  const help = await npm(["exec", "--offline", "--", "vouchd", "--help"], clone, { npm_config_cache: scratchFolder() });
  expect(help).toContain("Usage: vouchd");
  expect(builtAt()).toBe(before);
});

test("npm link puts the clone's command on the path", async () => {
  const prefix = scratchFolder();
  mkdirSync(join(prefix, "lib"));
  await npm(["link"], clone, { npm_config_prefix: prefix });
  expect(await outputOf(join(prefix, "bin/vouchd"), ["--help"])).toContain("Usage: vouchd");
});

test("from a fresh clone's tarball, vouchd issues a certificate, its SDK compiles and loads, and no link is broken", async () => {
  const cwd = await projectWith("--ignore-scripts", tarball);
  expect(brokenLinksUnder(join(cwd, "node_modules/vouchd"))).toEqual([]);
  await expectToIssue(join(cwd, "node_modules/.bin/vouchd"));
  expect(await compileAgent(cwd, "vouchd/sdk")).toBe("");
  const verify =
    'await (await import("vouchd/sdk")).verifyBundle(Buffer.of(), {}).catch((e) => console.log(e.message))';
  expect(await outputOf(process.execPath, ["--input-type=module", "-e", verify], { cwd })).toContain("is required");
}, 240_000);

test("installed globally from that tarball, vouchd issues a certificate", async () => {
  await expectToIssue(await installGlobally(tarball));
}, 240_000);
