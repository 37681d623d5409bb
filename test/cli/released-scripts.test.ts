// Command lines that the first release accepted, and that a stricter reading would refuse.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/clean-up.js";
import { cli, cliAs } from "../support/cli.js";
import { fileWith } from "../support/files.js";
import { serveOnLoopback, startIdp } from "../support/idp.js";
import { start, vouchd } from "../support/processes.js";
import { startTestServer } from "../support/server.js";
import { serverCertificate } from "../support/tls.js";

const server = await startTestServer({ clock: Date.now });
const [acme, federated, idp] = [await server.newTenant("acme"), await server.newTenant(), await startIdp(Date.now)];
const [admin, operator] = [cliAs(server, acme.adminKey), cliAs(server, server.operatorKey)];
const { cert, certFile, keyFile } = await serverCertificate();
await Promise.all([acme.session("a"), acme.session("b"), federated.trust(idp)]);
await admin("agent", "tier", "b", "gold");

test.each([
  ["agent list --tier silver --tier gold", "agent list --tier gold", "--tier is given more than once"],
  ["agent list --tier= --tier gold", "agent list --tier gold", "--tier is given more than once"],
  ["agent list --tier gold --tier=", "agent list", "--tier is empty"],
  ["agent list --provenance= --status= --search=", "agent list", "--status is empty"],
  ["agent list --search=--json", "agent list --search nobody", ""],
  ["audit --format csv --format jsonl --limit 5 --limit 1", "audit --format jsonl --limit 1", "--limit is given more"],
  ["audit --agent= --action= --category= --provenance=", "audit", "--agent is empty"],
  ["audit --since 2030-01-02 --until 2030-01-01", "audit --agent nobody", "--since is later than --until"],
  ["agent --tenant acme --out certs --once show a", "agent show a", "--out has no effect on `vouchd agent show`"],
  ["agent --tenant= show a", "agent show a", "--tenant has no effect"],
])("`%s` prints what `%s` does", async (line, plain, note) => {
  const { stdout } = await admin(...plain.split(" "));
  expect(await admin(...line.split(" "))).toEqual({ code: 0, stdout, stderr: expect.stringContaining(note) });
});

test("a flag that is repeated with one value, or is repeatable, needs no note", async () => {
  expect(await admin("agent", "list", "--tier", "gold", "--tier=gold")).toMatchObject({ code: 0, stderr: "" });
  expect(await admin("key", "create", "k", "--scope", "read", "--scope", "report")).toMatchObject({ stderr: "" });
});

test("signals with an empty id each count", async () => {
  await acme.session("c");
  const signal = () => admin.json("agent", "signal", "c", "anomaly", "--signal-id", "");
  expect((await signal()).reputation_score).toBeGreaterThan((await signal()).reputation_score);
});

const byToken = `--tenant ${federated.id} --token-file ${fileWith(await idp.token())}`;
test.each([
  ["--agent-id d --tenant= --client-id= --scope= --audience= --reload-command= --signal-pid-file=", "is empty"],
  ["--url= --out= --agent-id d", "--url is given more than once"],
  ["--agent-id d --signal USR2", "--signal has no effect"],
  ["--agent-id d --scope s", "--scope has no effect"],
  [`${byToken} --client-id c --scope s --audience a`, "--client-id has no effect"],
])("`vouchd agent %s` gets a certificate", async (flags, note) => {
  const { code, stderr } = await admin("agent", ...flags.split(" "), "--url", server.url, "--out", "out", "--once");
  expect([code, stderr]).toEqual([0, expect.stringMatching(new RegExp(`${note}.*wrote a 300 s certificate`, "s"))]);
});

test("the process to signal can come from standard input", async () => {
  const reader = start("sleep", ["30"]);
  const args = ["agent", "--agent-id", "d", "--out", scratchFolder(), "--once", "--signal-pid-file", "-"];
  const env = { VOUCHD_URL: server.url, VOUCHD_API_KEY: acme.adminKey };
  expect(await vouchd(args, { env, input: `${reader.child.pid}\n` })).toMatchObject({ code: 0 });
  expect((await reader.finished).signal).toBe("SIGHUP");
});

test("--tenant before a subcommand stops a key of another tenant, and nothing is changed", async () => {
  expect(await admin("agent", "--tenant", "other", "suspend", "a")).toEqual({
    code: 1,
    stdout: "",
    stderr: 'vouchd: The API key belongs to the tenant "acme", not to "other".\n',
  });
  expect(await acme.agents({ status: "suspended" })).toEqual([]);
});

test("a server without GetCaller cannot check --tenant, and that is said", async () => {
  const url = await serveOnLoopback(async (request, response) => {
    const { method, headers } = request;
    const answer = await fetch(server.url + request.url.replace("GetCaller", "Unknown"), {
      method,
      headers: { "content-type": headers["content-type"], authorization: headers.authorization },
      body: Buffer.concat(await request.toArray()),
    });
    response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(Buffer.from(await answer.arrayBuffer()));
  });
  const result = await admin("agent", "--url", url, "--tenant", "acme", "show", "a");
  expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining("--tenant is not checked") });
});

test("a key in a pipe serves a command that makes several calls", async () => {
  const pipe = join(scratchFolder(), "pipe");
  execFileSync("mkfifo", [pipe]);
  // A second read finds nothing, where it would otherwise wait for ever.
  start("sh", ["-c", `echo ${acme.adminKey} > ${pipe}; sleep 1; : > ${pipe}`]);
  const env = { VOUCHD_URL: server.url, VOUCHD_API_KEY_FILE: pipe };
  expect(await cli(["agent", "--tenant", "acme", "show", "a"], { env })).toMatchObject({ code: 0, stderr: "" });
});

test("an empty file for the operator's key leaves the other setting to hold it", async () => {
  const env = { VOUCHD_URL: server.url, VOUCHD_OPERATOR_KEY_FILE: fileWith(""), VOUCHD_API_KEY: server.operatorKey };
  expect(await cli(["tenant", "list"], { env })).toMatchObject({ code: 0 });
});

test("VOUCHD_CA_FILE may be empty, or partly damaged, and does not matter without TLS", async () => {
  const secure = await server.replica({ VOUCHD_TLS_CERT_FILE: certFile, VOUCHD_TLS_KEY_FILE: keyFile });
  const list = ({ url }, content) =>
    cli(["key", "list"], {
      env: { VOUCHD_URL: url, VOUCHD_API_KEY: acme.adminKey, VOUCHD_CA_FILE: fileWith(content) },
    });
  const outcome = (code, pattern) => ({ code, stderr: expect.stringMatching(pattern) });
  expect(await list(server, "placeholder")).toMatchObject({ code: 0, stderr: "" });
  expect(await list(secure, cert + cert.slice(0, 200))).toMatchObject(outcome(0, /^Warning: .* is damaged/));
  expect(await list(secure, "")).toMatchObject(outcome(1, /names no CA.*self.signed/s));
  for (const content of ["\n", "placeholder", cert.slice(0, 200)])
    expect(await list(secure, content)).toMatchObject(outcome(1, /^vouchd: \S+ \(VOUCHD_CA_FILE\)/));
});

test("idp add takes empty optional values, and of a repeated field the last", async () => {
  const own = cliAs(server, (await server.newTenant()).adminKey);
  const github = ["--preset", "github", "--audience", "v", "--claim", "repository_id=1"];
  const added = await own("idp", "add", ...github, "--issuer", "", "--file", "", "--ca-file", fileWith(""));
  expect(added.stderr).toContain("(--ca-file) is empty");
  expect(added.stdout).toMatch(/^issuer +https:\/\/token\.actions.*\nThen: vouchd idp enable \S+\n$/ms);

  const file = fileWith('{"issuer": "https://a.example", "audiences": ["v"],\n"issuer": "https://b.example"}');
  expect(await own("idp", "add", "--file", file)).toMatchObject({
    stdout: expect.stringContaining("https://b.example"),
    stderr: expect.stringContaining("repeats a field at line 2"),
  });
});

test("an empty file does not take a provider's CA away, but /dev/null does", async () => {
  const tenant = await server.newTenant();
  const { id } = await tenant.trust(idp, { ca_pem: cert });
  const own = cliAs(server, tenant.adminKey);
  expect((await own("idp", "update", id, "--ca-file", fileWith(""))).stderr).toContain("would drop the provider's CA");
  expect((await own.json("idp", "show", id)).ca_pem).toBe(cert);
  expect((await own.json("idp", "update", id, "--ca-file", "/dev/null")).ca_pem).toBe("");
});

test("a policy's case may repeat a field, and have an empty list of tags", async () => {
  const cases = fileWith(
    '[{"expect": "allow", "action": "a", "resource": "r", "resource_tags": [], "expect": "deny"}]',
  );
  expect((await cli(["policy", "test", "examples/policies", "--cases", cases], { cwd: "." })).code).toBe(0);
});

test("tenant list gains a column only once a tenant is suspended", async () => {
  expect((await operator("tenant", "list")).stdout).toMatch(/^TENANT_ID +CREATED_AT\n/);
  await operator("tenant", "suspend", (await server.newTenant()).id);
  expect((await operator("tenant", "list")).stdout).toMatch(/^TENANT_ID +CREATED_AT +STATUS\n.* suspended$/ms);
});

test("an empty --id retires previous roots when they are due, but forces none out", async () => {
  await operator("rotate", "publish-root");
  await operator("rotate", "activate-root", "--force");
  expect((await operator("rotate", "retire-root", "--id", "")).stderr).toContain("or add --force. (rotation_too_early");
  expect((await operator("rotate", "retire-root", "--id", "", "--force")).stderr).toContain("--id is empty");
  expect((await operator("rotate", "status")).stdout).toMatch(/root +previous/);
});
