import { once } from "node:events";
import * as http from "node:http";
import { describe, expect, test } from "vitest";
import { ManagedIdentity, VouchdClient } from "../../src/sdk/index.js";
import { anyCsr } from "../support/api.js";
import { cleanUp } from "../support/clean-up.js";
import { serveOnLoopback, startIdp } from "../support/idp.js";
import { startTestServer } from "../support/server.js";
import { serverCertificate } from "../support/tls.js";

const server = await startTestServer();
const json = { "content-type": "application/json" };
const failureOf = (call) =>
  call.then(
    () => expect.unreachable(),
    (error) => error,
  );
const clientOf = async (handler, options = {}) => new VouchdClient({ url: await serveOnLoopback(handler), ...options });

/** A reverse proxy that serves vouchd under /vouchd, and notes what passes. */
async function startProxy() {
  const seen = { requests: [], sockets: new Set() };
  const origin = await serveOnLoopback((request, response) => {
    const { method, url, headers, socket } = request;
    seen.requests.push(`${method} ${url}`);
    seen.sockets.add(socket);
    const forward = (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    request.pipe(http.request(server.url + url.replace(/^\/vouchd/, ""), { method, headers }, forward));
  });
  return { ...seen, url: `${origin}/vouchd/` };
}

test.each([
  ["bootstrap", async () => ({ agentId: "a" })],
  [
    "federated-bootstrap",
    async (tenant) => {
      const idp = await startIdp(server.clock);
      await tenant.trust(idp);
      return { tenantId: tenant.id, token: () => idp.token() };
    },
  ],
])("an identity renews on the plain routes after %s, under a prefix and on one connection", async (route, enrol) => {
  const [proxy, tenant] = [await startProxy(), await server.newTenant()];
  const client = new VouchdClient({ url: proxy.url, apiKey: tenant.adminKey });
  const identity = new ManagedIdentity({ client, ...(await enrol(tenant)) });
  cleanUp(() => identity.stop());
  await identity.renew();
  await identity.renew();
  await identity.bundle.refresh();
  expect(proxy.requests).toEqual([
    `POST /vouchd/v1/agent/${route}`,
    "POST /vouchd/v1/agent/auth/cert",
    "POST /vouchd/vouchd.v1.CertificateService/GetTrustBundle",
    "POST /vouchd/v1/agent/auth/cert",
    "GET /vouchd/v1/spiffe-bundle",
  ]);
  expect(proxy.sockets.size).toBe(1);
});

test("the trust bundle is always the whole and current one, whatever a caller did to the last", async () => {
  const client = new VouchdClient({ url: server.url });
  for (const change of [undefined, undefined, "PublishRoot", undefined]) {
    if (change) await server.call(change, server.operatorKey);
    const bundle = await client.trustBundle();
    expect(bundle).toEqual(await client.rpc.CertificateService.getTrustBundle({}));
    bundle.rootFingerprints.pop();
  }
});

test("answers and refusals are those of Connect", async () => {
  const limited = await server.replica({ VOUCHD_RATE_LIMITS: "agent=1/1" });
  const tenant = await server.newTenant();
  const client = new VouchdClient({ url: server.url, apiKey: tenant.adminKey });
  const { sessionToken, ...plain } = await client.bootstrap("a/é");
  expect(client.build).toBe("dev");
  expect(await client.rpc.AgentService.bootstrap({ agentId: "a/é" })).toMatchObject(plain);
  await limited.issue(sessionToken);

  for (const [reason, url, token, csr] of [
    ["invalid_credential", server.url, "nonsense", anyCsr],
    ["wrong_credential_kind", server.url, tenant.adminKey, anyCsr],
    ["invalid_csr", server.url, sessionToken, "nonsense"],
    ["request_too_large", server.url, sessionToken, "a".repeat(70_000)],
    ["route_not_found", `${server.url}/elsewhere`, sessionToken, anyCsr],
    ["rate_limited", limited.url, sessionToken, anyCsr],
  ]) {
    const caller = new VouchdClient({ url });
    const headers = { authorization: `Bearer ${token}` };
    const connect = await failureOf(caller.rpc.CertificateService.issueCertificate({ csr }, { headers }));
    const error = await failureOf(caller.issueCertificate(token, csr));
    const own = {
      requestId: expect.stringMatching(/^[0-9a-f-]{36}$/),
      serverTime: connect.serverTime && expect.any(Date),
    };
    expect({ ...error }).toEqual({ ...connect, ...own, reason });
    if (reason !== "route_not_found") expect(error.message).toBe(connect.message);
  }
});

test("vouchd's own TLS certificate must be under the given root", async () => {
  const { certFile, keyFile, cert } = await serverCertificate();
  const { url } = await server.replica({ VOUCHD_TLS_CERT_FILE: certFile, VOUCHD_TLS_KEY_FILE: keyFile });
  const { adminKey: apiKey } = await server.newTenant();
  await expect(new VouchdClient({ url, apiKey }).bootstrap("a")).rejects.toThrow("self-signed certificate");
  expect((await new VouchdClient({ url, apiKey, ca: cert }).bootstrap("a")).agent.agentId).toBe("a");
});

describe("a newer server", () => {
  test("may add fields", async () => {
    const body = JSON.stringify({ session_token: "s", novelty: [1], agent: { agent_id: "a", novelty: {} } });
    const client = await clientOf((_request, response) => response.writeHead(200, json).end(body));
    expect(await client.bootstrap("a")).toMatchObject({ sessionToken: "s", agent: { agentId: "a" } });
  });

  test.each([
    [403, "permission_denied", false],
    [429, "resource_exhausted", false],
    [503, "unavailable", true],
  ])("may add a reason with the status %i", async (status, code, retryable) => {
    const headers = { ...json, "x-error-reason": "brand_new", "retry-after": "7", "x-br-build": "next" };
    const client = await clientOf((_request, response) =>
      response.writeHead(status, headers).end('{"message": "No."}'),
    );
    const error = await failureOf(client.bootstrap("a"));
    expect(error).toMatchObject({ reason: "brand_new", message: "No.", retryAfterSec: 7, code, retryable });
    expect(client.build).toBe("next");
  });
});

describe("what is not vouchd is unreachable", () => {
  const html = { "content-type": "text/html" };
  test.each([
    ["a proxy's error page", 502, html, () => "<h1>Bad Gateway</h1>", "unavailable", /: HTTP 502$/],
    ["a sign-in page", 200, html, () => "<h1>Sign in</h1>", "unknown", /\(text\/html\) is not a BootstrapResponse$/],
    ["other JSON", 200, json, () => '{"ok": true}', "unknown", /is not a BootstrapResponse$/],
    ["a redirect", 307, { location: `${server.url}/v1/agent/bootstrap` }, () => "", "unknown", /: HTTP 307$/],
    [
      "an oversized answer",
      200,
      json,
      () => Buffer.alloc(65 * 1024 * 1024),
      "resource_exhausted",
      /^The answer from .* is too large: .*larger than/,
    ],
  ])("%s", async (_name, status, headers, body, code, message) => {
    const client = await clientOf((_request, response) => response.writeHead(status, headers).end(body()));
    const error = await failureOf(client.bootstrap("a"));
    expect(error).toMatchObject({ reason: "unreachable", retryable: true, code });
    expect(error.message).toMatch(message);
  });

  test.each([
    ["never answers", () => {}],
    ["stops in mid-answer", (_request, response) => response.writeHead(200, json).write("{")],
  ])("a server that %s times out", async (_name, handler) => {
    const error = await failureOf((await clientOf(handler, { timeoutMs: 100 })).bootstrap("a"));
    expect(error).toMatchObject({ reason: "unreachable", code: "deadline_exceeded" });
  });

  test("an aborted call ends, and closes its connection", async () => {
    const caller = new AbortController();
    let closed: Promise<unknown>;
    const client = await clientOf((_request, response) => {
      closed = once(response, "close");
      caller.abort();
    });
    expect(await failureOf(client.bootstrap("a", caller.signal))).toMatchObject({ code: "canceled" });
    await closed;
  });
});
