// Tokens and key sets in each provider's documented shape, made here and served from loopback. None is a live token.
import { generateKeyPairSync } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { presets } from "../../src/cli/idp-presets.js";
import { chainOf } from "../support/certificates.js";
import { scratchFolder } from "../support/clean-up.js";
import { cliAs } from "../support/cli.js";
import { fileWith } from "../support/files.js";
import { serveOnLoopback, signingKey } from "../support/idp.js";
import { vouchd } from "../support/processes.js";
import { startTestServer } from "../support/server.js";
import { serverCertificate } from "../support/tls.js";

const server = await startTestServer({
  env: { VOUCHD_PROVIDER_ALLOWLIST: "127.0.0.1" },
  configure: (config) => config,
});
const tls = await serverCertificate();
const now = server.clock.seconds();
const rsa = signingKey("RS256", "current");
const next = signingKey("RS256", "next").jwk;
const x5 = { x5t: "dGh1bWJwcmludA", x5c: [chainOf(tls.cert)[0].raw.toString("base64")] };
const { alg: _alg, ...withoutAlg } = rsa.jwk;
const [directory, api, principal, app] = ["11", "22", "33", "44"].map(
  (pair) => `${pair.repeat(4)}-aaaa-4bbb-8ccc-${pair.repeat(6)}`,
);
const entraClaims = {
  oid: principal,
  sub: principal,
  tid: directory,
  roles: ["Other", "Agent"],
  uti: "dXRp",
  nbf: now,
  idtyp: "app",
};
const paddedKid = "q0/Zx+8bVf1m2yJ3kQ4n5R6s7T8u9V0wXyZaBcDeFgH=";

const providers = {
  okta: {
    issuer: "https://acme.okta.example/oauth2/default",
    flags: ["--audience", "api://default"],
    claims: { ver: 1, jti: "AT.abc", aud: "api://default", cid: "0oa1agent", sub: "0oa1agent", scp: ["vouchd"] },
    keys: [next, rsa.jwk],
    agentId: "0oa1agent",
  },
  auth0: {
    issuer: "https://acme.auth0.example/",
    flags: ["--audience", "https://vouchd.example"],
    header: { typ: "JWT" },
    claims: {
      sub: "Abc123@clients",
      aud: ["https://vouchd.example", "https://acme.auth0.example/userinfo"],
      azp: "Abc123",
    },
    keys: [{ ...rsa.jwk, ...x5 }, next],
    agentId: "Abc123@clients",
  },
  "entra-v1": {
    issuer: `https://sts.windows.net/${directory}/`,
    flags: ["--audience", `api://${api}`, "--claim", "roles=Agent"],
    header: { typ: "JWT", x5t: x5.x5t },
    claims: { ...entraClaims, aud: `api://${api}`, appid: app, ver: "1.0" },
    keys: [{ ...withoutAlg, ...x5 }],
    agentId: principal,
  },
  "entra-v2": {
    issuer: `https://login.microsoftonline.com/${directory}/v2.0`,
    flags: ["--audience", api, "--claim", "roles=Agent"],
    header: { typ: "JWT" },
    claims: { ...entraClaims, aud: api, azp: app, ver: "2.0", groups: Array(200).fill(app) },
    keys: [{ ...withoutAlg, ...x5, issuer: "https://login.microsoftonline.com/{tenantid}/v2.0" }],
    agentId: principal,
  },
  keycloak: {
    issuer: "https://sso.example/realms/agents",
    flags: ["--audience", "vouchd"],
    header: { typ: "JWT" },
    claims: {
      aud: ["vouchd", "account"],
      sub: principal,
      typ: "Bearer",
      azp: "crawler",
      client_id: "crawler",
      preferred_username: "service-account-crawler",
    },
    keys: [
      { ...next, use: "enc", alg: "RSA-OAEP" },
      { ...rsa.jwk, ...x5 },
    ],
    agentId: "crawler",
  },
  google: {
    flags: ["--audience", "https://vouchd.example", "--claim-glob", "email=*@acme-prod.iam.gserviceaccount.com"],
    header: { typ: "JWT" },
    claims: {
      aud: "https://vouchd.example",
      sub: "112010400000000710080",
      azp: "112010400000000710080",
      email: "crawler@acme-prod.iam.gserviceaccount.com",
      email_verified: true,
    },
    keys: [next, rsa.jwk],
    agentId: "112010400000000710080",
  },
  github: {
    flags: ["--audience", "vouchd", "--claim", "repository_owner_id=65"],
    header: { typ: "JWT", x5t: x5.x5t },
    claims: {
      aud: "vouchd",
      sub: "repo:acme@65/agents@74:ref:refs/heads/main",
      repository_owner_id: "65",
      repository_id: "74",
      jti: app,
      nbf: now - 600,
    },
    keys: [{ ...rsa.jwk, ...x5 }],
    agentId: "repo:acme@65/agents@74:ref:refs/heads/main",
  },
  gitlab: {
    flags: [
      "--audience",
      "vouchd",
      "--claim",
      "namespace_id=72",
      "--claim",
      "ref_protected=true",
      "--claim",
      "runner_id=1",
    ],
    header: { typ: "JWT" },
    claims: {
      aud: "vouchd",
      sub: "project_path:acme/agents:ref_type:branch:ref:main",
      namespace_id: "72",
      ref_protected: "true",
      runner_id: 1,
      nbf: now - 5,
    },
    keys: [rsa.jwk],
    agentId: "project_path:acme/agents:ref_type:branch:ref:main",
  },
  bitbucket: {
    issuer: "https://api.bitbucket.org/2.0/workspaces/acme/pipelines-config/identity/oidc",
    flags: ["--audience", "vouchd", "--claim", `workspaceUuid={${directory}}`, "--claim", "branchName=main"],
    claims: {
      aud: ["vouchd"],
      sub: `{${app}}:{${api}}`,
      workspaceUuid: `{${directory}}`,
      repositoryUuid: `{${app}}`,
      branchName: "main",
    },
    keys: [rsa.jwk],
    agentId: `{${app}}`,
  },
  buildkite: {
    flags: ["--audience", "vouchd", "--claim", `organization_id=${directory}`, "--claim", "build_branch=main"],
    claims: {
      aud: "vouchd",
      sub: "organization:acme:pipeline:agents:ref:refs/heads/main:commit:9f3182061f:step:build",
      organization_id: directory,
      pipeline_id: app,
      build_branch: "main",
    },
    keys: [rsa.jwk],
    agentId: app,
  },
  circleci: {
    issuer: `https://oidc.circleci.com/org/${directory}`,
    flags: ["--audience", "vouchd", "--claim", "oidc.circleci.com/vcs-ref=refs/heads/main"],
    claims: {
      aud: "vouchd",
      sub: `org/${directory}/project/${app}/user/${principal}`,
      "oidc.circleci.com/project-id": app,
      "oidc.circleci.com/vcs-ref": "refs/heads/main",
    },
    keys: [rsa.jwk],
    agentId: app,
  },
  terraform: {
    flags: [
      "--audience",
      "vouchd",
      "--claim",
      "terraform_organization_id=org-Acme",
      "--claim",
      "terraform_run_phase=apply",
    ],
    claims: {
      aud: "vouchd",
      sub: "organization:acme:project:agents:workspace:crawler:run_phase:apply",
      terraform_organization_id: "org-Acme",
      terraform_run_phase: "apply",
      terraform_workspace_id: "ws-Crawler",
    },
    keys: [rsa.jwk],
    agentId: "ws-Crawler",
  },
  kubernetes: {
    pasted: true,
    flags: ["--audience", "vouchd", "--claim", "/kubernetes.io/namespace=agents"],
    claims: {
      aud: ["vouchd"],
      sub: "system:serviceaccount:agents:crawler",
      nbf: now,
      "kubernetes.io": { namespace: "agents", serviceaccount: { name: "crawler", uid: app } },
    },
    keys: [
      rsa.jwk,
      {
        ...generateKeyPairSync("ec", { namedCurve: "P-521" }).publicKey.export({ format: "jwk" }),
        alg: "ES512",
        kid: "ec",
      },
    ],
    agentId: "system:serviceaccount:agents:crawler",
  },
  cognito: {
    issuer: "https://cognito-idp.eu-west-1.amazonaws.com/eu-west-1_Example",
    flags: ["--claim", "scope=vouchd/bootstrap"],
    header: { kid: paddedKid },
    claims: {
      sub: "4lmn5client",
      client_id: "4lmn5client",
      token_use: "access",
      scope: "orders/read vouchd/bootstrap",
      version: 2,
      jti: app,
    },
    keys: [next, { ...rsa.jwk, kid: paddedKid }],
    agentId: "4lmn5client",
  },
};

test.each(Object.keys(presets))("%s: from its preset to a certificate", async (preset) => {
  const { issuer, flags, header, claims, keys, agentId, pasted } = providers[preset];
  const iss = issuer ?? presets[preset].issuer;
  const token = await rsa.sign({ iss, iat: now, exp: now + 300, ...claims }, header);
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "jwks.json"), JSON.stringify({ keys }));
  const keyFlags = pasted
    ? ["--jwks-file", "jwks.json"]
    : [
        "--ca-file",
        tls.certFile,
        "--jwks-uri",
        await serveOnLoopback((_request, response) => response.end(JSON.stringify({ keys })), tls),
      ];
  const tenant = await server.newTenant();
  const idp = (...args) =>
    vouchd(["idp", ...args], { cwd, env: { VOUCHD_URL: server.url, VOUCHD_API_KEY: tenant.adminKey } });

  expect(
    await idp("add", "--preset", preset, ...(issuer ? ["--issuer", issuer] : []), ...flags, ...keyFlags),
  ).toMatchObject({ code: 0, stderr: "" });
  const [provider] = (await tenant.call("ListIdentityProviders")).providers;
  expect(await tenant.call("TestIdentityProvider", { id: provider.id, token })).toMatchObject({
    passed: true,
    agent_id: agentId,
    federating: false,
  });
  expect((await tenant.federate(token)).status).toBe(401);
  await tenant.edit(provider, { enabled: true, allow_agent_federation: true });

  const { body } = await tenant.federate(token);
  expect(body.agent).toMatchObject({ agent_id: agentId, identity_provenance: `federated:${iss}` });
  const [leaf] = chainOf((await server.issue(body.session_token)).body.certificate);
  expect(leaf.subjectAltName).toBe(`URI:${body.agent.spiffe_id}`);
});

test.each(["bitbucket", "buildkite", "circleci", "terraform"])(
  "%s: the preset warns without its last rule",
  async (preset) => {
    const { issuer, flags } = providers[preset];
    const env = { VOUCHD_URL: server.url, VOUCHD_API_KEY: (await server.newTenant()).adminKey };
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "jwks.json"), JSON.stringify({ keys: [rsa.jwk] }));
    const given = [...(issuer ? ["--issuer", issuer] : []), ...flags.slice(0, -2), "--jwks-file", "jwks.json"];
    expect(await vouchd(["idp", "add", "--preset", preset, ...given], { cwd, env })).toMatchObject({
      code: 0,
      stderr: expect.stringContaining(`--claim ${flags.at(-1)}`),
    });
  },
);

test.each(Object.keys(presets))("%s: its recipe in the docs is accepted without a warning", async (preset) => {
  const [, recipe] = new RegExp(`^\\| \`${preset}\` \\| \`([^\`]+)\``, "m").exec(
    readFileSync("docs/federation.md", "utf8"),
  );
  const flags = recipe
    .replace(/\b(TENANT|ORG_ID)\b/g, directory)
    .replace(/'| --jwks-file \S+/g, "")
    .split(" ");
  const admin = cliAs(server, (await server.newTenant()).adminKey);
  const keys = ["--jwks-file", fileWith(JSON.stringify({ keys: [rsa.jwk] }))];
  expect(await admin("idp", "add", "--preset", preset, ...flags, ...keys)).toMatchObject({ code: 0, stderr: "" });
});
