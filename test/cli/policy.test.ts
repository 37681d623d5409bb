import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/clean-up.js";
import { cli, cliAs } from "../support/cli.js";
import { fileWith } from "../support/files.js";
import { storeUnchecked, when } from "../support/policies.js";
import { vouchd } from "../support/processes.js";
import { startTestServer } from "../support/server.js";

const examples = "examples/policies";
const runCases = (cases) => cli(["policy", "test", examples, "--cases", fileWith(JSON.stringify(cases))], { cwd: "." });

test("the example cases pass without a server, and a wrong expectation fails with the deciding policy", async () => {
  const { code, stdout } = await vouchd(["policy", "test", examples, "--cases", `${examples}/cases.json`]);
  expect([code, stdout.match(/^passed/gm).length]).toEqual([0, 5]);
  expect(stdout).toContain("allow (no forbid applies)");
  expect(stdout).not.toContain("allow (not_permitted");
  const wrong = { tier: "bronze", action: "orders:refund", resource: "orders/1", expect: "allow" };
  expect(await runCases([wrong])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("deny (forbidden orders)"),
  });
  expect(await runCases([{ ...wrong, teir: "gold" }])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('case 1: "teir" is not a field'),
  });
  expect((await runCases([])).code).toBe(1);
});

test("apply stores nothing while any file is invalid, then only what changed, and prunes on request", async () => {
  const [server, cwd] = [await startTestServer(), scratchFolder()];
  const tenant = await server.newTenant();
  const policy = (...args) =>
    cli(["policy", ...args], { cwd, env: { VOUCHD_URL: server.url, VOUCHD_API_KEY: tenant.adminKey } });
  cpSync(examples, cwd, { recursive: true });
  writeFileSync(join(cwd, "typo.cedar"), "\npermit (principal, action, resource) when { principal.scor > 1 };");
  for (const command of ["validate", "apply"]) {
    expect(await policy(command, ".")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("typo.cedar:2:45: attribute `scor`"),
    });
  }
  expect((await tenant.call("ListPolicies")).policies).toEqual([]);

  rmSync(join(cwd, "typo.cedar"));
  expect((await policy("apply", ".")).stdout).toMatch(
    /no-compromised-agents +stored as version 1\norders +stored as version 1/,
  );
  const text = readFileSync(join(cwd, "orders.cedar"), "utf8");
  writeFileSync(join(cwd, "orders.cedar"), `\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
  expect((await policy("apply", "orders.cedar", "--prune")).stdout).toMatch(
    /orders +unchanged\nno-compromised-agents +removed/,
  );
  expect(JSON.parse((await policy("list", "--json")).stdout)).toMatchObject([{ name: "orders", version: 1 }]);
  expect((await policy("show", "orders")).stdout).toBe(text);
  expect((await policy("show", "no-compromised-agents", "--version", "1")).stdout).toContain("principal.score == 0");
  expect((await policy("schema")).stdout).toBe((await server.call("GetPolicySchema")).schema);
});

test("a stored policy that can never apply is flagged, and applying it again only warns", async () => {
  const [server, cwd] = [await startTestServer(), scratchFolder()];
  const tenant = await server.newTenant();
  const policy = (...args) =>
    cli(["policy", ...args], { cwd, env: { VOUCHD_URL: server.url, VOUCHD_API_KEY: tenant.adminKey } });
  // Too long for a list to check.
  const text = `// ${"a".repeat(10_000)}\n${when("false")}`;
  await storeUnchecked(server, tenant, "old", text);
  writeFileSync(join(cwd, "old.cedar"), text);
  const warned = { code: 0, stderr: expect.stringMatching(/^Warning: old.*can never apply/) };
  expect(await policy("list")).toMatchObject(warned);
  expect(await policy("show", "old")).toMatchObject(warned);
  expect(await policy("apply", ".")).toMatchObject({ ...warned, stdout: expect.stringContaining("unchanged") });
  mkdirSync(join(cwd, "\u001b[2J"));
  writeFileSync(join(cwd, "\u001b[2J/old.cedar"), text);
  expect((await policy("apply", "\u001b[2J")).stderr).toContain("Warning: \\u001b[2J/old.cedar:");
  rmSync(join(cwd, "\u001b[2J"), { recursive: true });
  writeFileSync(join(cwd, "old.cedar"), when("false"));
  expect(await policy("apply", ".")).toMatchObject({ code: 1, stderr: expect.stringContaining("old.cedar:1:1") });
});

test("a dry run changes nothing, and foretells each write, removal and refusal, to the byte", async () => {
  const server = await startTestServer();
  const tenant = await server.newTenant();
  const admin = cliAs(server, tenant.adminKey);
  const ofSize = (bytes) => `${when("true")} // é`.padEnd(bytes - 1, "x");
  const save = (name, bytes) => writeFileSync(join(admin.cwd, `${name}.cedar`), ofSize(bytes));
  for (const [name, bytes] of Object.entries({ a: 100_000, b: 100, gone: 100 }))
    await tenant.call("PutPolicy", { name, text: ofSize(bytes) });
  const stored = async () => [await tenant.call("ListPolicies"), await tenant.events()];
  const before = await stored();
  const apply = (...flags) => admin("policy", "apply", ".", "--prune", ...flags);
  const room = 256 * 1024 - 60_000 - 100 - 100 - 110_000;
  for (const [name, bytes] of Object.entries({ a: 60_000, b: 100, c: 110_000, d: room })) save(name, bytes);

  expect(await apply("--dry-run")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(
      /^a +would replace version 1\nb +unchanged\nc +would be added\nd +would be added\ngone +would be removed\n$/,
    ),
  });
  save("d", room + 1);
  const tooLarge = { code: 1, stderr: expect.stringContaining("d.cedar: A tenant's policies can total at most") };
  expect(await apply("--dry-run")).toMatchObject(tooLarge);
  expect(await tenant.attempt("PreviewPolicy", { name: "e", text: "permit" })).toMatchObject({
    reason: "invalid_policy",
  });
  expect(await stored()).toEqual(before);

  expect(await apply()).toMatchObject(tooLarge);
  save("d", room);
  expect(await apply()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/d +stored as version 1\ngone +removed/),
  });
});
