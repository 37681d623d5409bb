// A release's server goes on serving while a replica of today's code migrates the database under it.
import { readdirSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { apiAt } from "../support/api.js";
import { chainOf } from "../support/certificates.js";
import { cleanUp } from "../support/clean-up.js";
import { connectTo } from "../support/database.js";
import { startIdp } from "../support/idp.js";
import { logAt } from "../support/log.js";
import { expectLoggedOnce } from "../support/log-watch.js";
import { startServe } from "../support/processes.js";
import { manualClock, newEnvironment } from "../support/server.js";
import { tokenTenant } from "../support/tokens.js";
import { releases } from "./versions.js";

const idp = await startIdp(Date.now);
// With pasted keys, since `vouchd serve` calls no provider on loopback.
const provider = { issuer: "https://idp.example", jwks: JSON.stringify({ keys: idp.keys }) };
const tokenFor = (sub) => idp.token({ iss: provider.issuer, sub });
const policy = 'forbid (principal, action == Action::"issue_certificate", resource) when { principal.score == 0 };';

/** Bootstraps, issues and reads the record back without a pause, with both grants, and for both new and known agents. */
function startLoad(server, internal, federated) {
  const load = { failures: [], rounds: 0, running: true };
  const grants = [
    [internal, (id) => internal.attempt("Bootstrap", { agent_id: id })],
    [federated, async (id) => federated.federate(await tokenFor(id))],
  ];
  function bodyOf({ status, body, text }) {
    if (status !== 200) throw new Error(text);
    return body;
  }
  async function loop([tenant, bootstrap], nameOf) {
    while (load.running) {
      const { session_token } = bodyOf(await bootstrap(nameOf(load.rounds++)));
      const { certificate, serial_number } = bodyOf(await server.issue(session_token));
      // Both are a prepared `select *`, whose result changes when a migration adds a column.
      const { certificates } = await tenant.call("ListCertificates", { page_size: 1, serial_number });
      const { reason } = await tenant.call("Authorize", { certificate, action: "read", resource: "r" });
      if (certificates.length !== 1 || reason !== "not_permitted") load.failures.push({ certificates, reason });
    }
  }
  const loops = grants.flatMap((grant) => [loop(grant, () => "known"), loop(grant, (round) => `new-${round}`)]);
  const finished = Promise.all(loops.map((running) => running.catch((error) => load.failures.push(String(error)))));
  return {
    async moreRounds(count) {
      const target = load.rounds + count;
      await expect.poll(() => load.rounds >= target || load.failures.length > 0).toBe(true);
    },
    async stop() {
      load.running = false;
      await finished;
      return load.failures;
    },
  };
}

async function startInProcess(root, env, clock) {
  const [{ startServer }, { readConfig }] = await Promise.all(
    ["server", "config/config"].map((module) => import(`${root}/dist/src/${module}.js`)),
  );
  const server = await startServer(readConfig({ ...env, VOUCHD_LOG_LEVEL: "silent" }), { clock });
  cleanUp(server.close);
  return apiAt(server.url, env.VOUCHD_OPERATOR_KEY);
}

describe.each(releases)("a server of $name beside one of today", ({ name, root, bin }) => {
  const [servers, clock] = [{}, manualClock()];
  let env: Awaited<ReturnType<typeof newEnvironment>>;

  beforeAll(async () => {
    env = await newEnvironment({ VOUCHD_PUBLIC_URL: "https://vouchd.example" });
    servers.old = await startServe(env, [], bin);
    servers.oldWithClock = await startInProcess(root, env, clock);
  });

  test("fails no call while the new one starts and migrates", async () => {
    const [internal, federated] = [await servers.old.newTenant(), await servers.old.newTenant()];
    await internal.call("PutPolicy", { name: "p", text: policy });
    await federated.trust(idp, provider);
    const load = startLoad(servers.old, internal, federated);
    await load.moreRounds(30);
    servers.new = await startServe(env);
    await load.moreRounds(30);
    expect(await load.stop()).toEqual([]);
    expect(await connectTo(env.DATABASE_URL)`select from schema_migrations`).toHaveLength(
      readdirSync("migrations").length,
    );
  });

  test.each([
    ["old", "new"],
    ["new", "old"],
  ])("what the %s one writes, sessions included, binds the %s one", async (writerName, readerName) => {
    const [writer, reader] = [servers[writerName], servers[readerName]];
    const tenant = await writer.newTenant();
    const seen = reader.tenantWith(tenant.id, tenant.adminKey);
    const { api_key, secret } = await tenant.call("CreateApiKey", { name: "ci", scopes: ["provision"] });
    const internal = (await writer.call("Bootstrap", secret, { agent_id: "a" })).session_token;
    await tenant.call("SetReputationTier", { agent_id: "a", reputation_tier: "gold" });
    await writer.call("RotateIntermediate", writer.operatorKey);
    const [{ body: first }, { body: second }] = [await writer.issue(internal), await reader.issue(internal)];
    expect(second.validity_sec).toBe(420);
    expect(String(chainOf(second.certificate)[1])).toBe(String(chainOf(first.certificate)[1]));

    await tenant.call("PutPolicy", { name: "p", text: policy });
    await tenant.call("ReportSignal", { agent_id: "a", kind: "compromise" });
    expect((await reader.issue(internal)).reason).toBe("policy_denied");
    await tenant.call("DeletePolicy", { name: "p" });
    await tenant.call("SuspendAgent", { agent_id: "a" });
    expect((await reader.issue(internal)).reason).toBe("agent_suspended");
    await tenant.call("RevokeApiKey", { id: api_key.id });
    expect((await reader.issue(internal)).reason).toBe("session_ended");

    const registered = await tenant.trust(idp, provider);
    const federated = (await tenant.federate(await tokenFor("b"))).body.session_token;
    await writer.call("RotateSessionKey", writer.operatorKey);
    expect((await reader.issue(federated)).status).toBe(200);
    await tenant.edit(registered, { enabled: false });
    expect((await reader.issue(federated)).reason).toBe("session_ended");
    await tenant.call("ReleaseAgent", { agent_id: "b" });
    expect((await seen.call("GetAgent", { agent_id: "b" })).agent.identity_provenance).toBe("released");

    const ids = async (via) =>
      (await via.events()).flatMap(({ id, action }) => (action === "certificate.issued" ? [] : id)).sort();
    expect(await ids(seen)).toEqual(await ids(tenant));
  });

  test("the old one serves and rotates beside token keys, and its revocations bind the grant", async () => {
    const { old } = servers;
    const tenant = await tokenTenant(servers.new, { algorithm: "RS256" });
    const seen = old.tenantWith(tenant.id, tenant.adminKey);
    const { api_key, secret } = await seen.call("CreateApiKey", { name: "ci", scopes: ["provision"] });
    const session = (await old.call("Bootstrap", secret, { agent_id: "a" })).session_token;
    const client_assertion = (await tenant.issue(tenant.issuer, session)).body.token;
    const form = await tenant.form({ client_assertion });
    const grant = async () =>
      (await fetch(`${servers.new.url}/t/${tenant.id}/oauth/token`, { method: "POST", body: form })).status;
    for (const rotation of ["RotateIntermediate", "RotateSessionKey"]) await old.call(rotation, old.operatorKey);
    expect([(await old.issue(session)).status, (await old.issue(client_assertion)).status, await grant()]).toEqual([
      200, 401, 200,
    ]);
    await seen.call("RevokeApiKey", { id: api_key.id });
    expect(await grant()).toBe(401);
  });

  test.runIf(name === "c4d7bbd")(
    "what the old one does is in no log, and only the new one lists every event",
    async () => {
      const tenant = await servers.new.newTenant();
      const seen = servers.old.tenantWith(tenant.id, tenant.adminKey);
      const unlogged = (await servers.old.issue(await seen.session("a"))).body;
      await seen.call("SetReputationTier", { agent_id: "a", reputation_tier: "gold" });
      const session = await tenant.session("a");
      const logged = (await servers.new.issue(session)).body;

      const received = { sessions: [session], certificates: [logged.certificate] };
      expect(await expectLoggedOnce(servers.new, tenant, received)).toHaveLength(2);
      const admin = await logAt(servers.new, tenant, "admin").entries();
      expect(admin.map(({ action }) => action)).toEqual(["tenant.created", "api_key.created"]);

      const serials = async (via) =>
        (await via.events({ action: "certificate.issued" })).map(({ details }) => details.serial_number);
      expect(await serials(seen)).toEqual([unlogged.serial_number]);
      expect(await serials(tenant)).toEqual([logged.serial_number, unlogged.serial_number]);
      expect(await tenant.call("ListCertificates")).toMatchObject(await seen.call("ListCertificates"));
      const question = { certificate: logged.certificate, action: "read", resource: "r" };
      expect((await seen.call("Authorize", question)).reason).toBe("not_permitted");
    },
  );

  test("the old one makes a new day's partitions, with the new columns", async () => {
    const tenant = await servers.oldWithClock.newTenant();
    // Past the days that the new one has made.
    clock.advance(5 * 86_400);
    const { serial_number } = (await servers.oldWithClock.issue(await tenant.session("a"))).body;
    const events = await servers.new.tenantWith(tenant.id, tenant.adminKey).events({ action: "certificate.issued" });
    expect(events).toMatchObject([{ details: { serial_number } }]);
    expect(Date.parse(events[0].occurred_at)).toBe(clock());
  });
});
