// What a real fleet asks of vouchd: TLS, a connection for each call, sessions that no worker has seen, and policies.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { enrolFleet, type Fleet } from "../agents.js";
import { idpToken } from "../idp.js";
import { callEach, type Outcome, pace, pacedWarmUpCalls, saturate } from "../load/run.js";
import type { Connection, Workload } from "../load/types.js";
import type { Measured } from "../measure.js";
import type { Options } from "../options.js";
import { printHeader, printLogWait, printRun, runColumns } from "../report.js";
import type { Rig } from "../rig.js";
import { putPolicies } from "./policies.js";
import { authorizing, granting, issuingTokens } from "./services.js";

const concurrency = 64;
const isBootstrap = (agent: number): boolean => agent % 7 === 0;

export async function fleet(rig: Rig, { seconds, agents }: Options): Promise<void> {
  const server = await rig.newServer("vouchd", { VOUCHD_RATE_LIMITS: "off", ...tlsSettings(rig.folder) });
  const fleet = await enrolFleet(server, agents);
  await putPolicies(fleet);
  // Most providers sign with RSA.
  const tokens = await Promise.all(fleet.keys.map((_, agent) => (isBootstrap(agent) ? idpToken(agent, "RS256") : "")));
  await saturate(renewals(fleet, tokens), concurrency, seconds, agents);

  const runs: Measured[] = [];
  async function print(name: string, run: () => Promise<Outcome>, entriesPerCall = 1): Promise<Measured> {
    const measured = await rig.measure(fleet, run, entriesPerCall);
    runs.push(measured);
    printRun(name, measured);
    return measured;
  }
  async function withNewSessions(): Promise<Workload> {
    await callEach(fleet.bootstrapping("plain"));
    return renewals(fleet, tokens);
  }
  printHeader(...runColumns);
  const first = await withNewSessions();
  const { perSec } = await print(`Fleet, ${concurrency} at once`, () =>
    saturate(first, concurrency, 2 * seconds, agents),
  );
  const second = await withNewSessions();
  const pacedSec = Math.min(1.5 * seconds, (agents - pacedWarmUpCalls) / (perSec / 2));
  await print("Fleet, paced at half that rate", () => pace(second, perSec / 2, pacedSec));

  const onKeptConnections: [string, () => Promise<Workload>, number][] = [
    ["`Authorize`, by certificate", () => authorizing(fleet), 0],
    ["Certificate", async () => fleet.issuing("plain"), 1],
    ["JWT-SVID, ES256", () => issuingTokens(fleet, "ES256"), 1],
    ["JWT-SVID, RS256", () => issuingTokens(fleet, "RS256"), 1],
    ["OAuth grant, ES256", () => granting(fleet), 1],
  ];
  for (const [name, prepare, entriesPerCall] of onKeptConnections) {
    const workload = await prepare();
    await saturate(workload, concurrency, seconds / 4);
    await print(`${name}, on kept connections`, () => saturate(workload, concurrency, seconds / 2), entriesPerCall);
  }
  printLogWait(runs);
}

/** One call for each agent, on a connection of its own. One in seven is a bootstrap. */
function renewals(fleet: Fleet, tokens: string[]): Workload {
  const [issuing, bootstrapping] = [fleet.issuing("plain"), fleet.bootstrapping("plain", tokens)];
  const kindOf = (agent: number): Workload => (isBootstrap(agent) ? bootstrapping : issuing);
  const called = new Set<number>();
  const connection: Connection = {
    send(agent) {
      assert(!called.has(agent), "a session must not be used twice");
      called.add(agent);
      const own = kindOf(agent).connector()();
      return own.send(agent).finally(own.close);
    },
    close: () => undefined,
  };
  return {
    size: issuing.size,
    connector: () => () => connection,
    check: (agent, response, deeply) => kindOf(agent).check(agent, response, deeply),
  };
}

function tlsSettings(folder: string): Record<string, string> {
  const [certFile, keyFile] = [join(folder, "server.crt"), join(folder, "server.key")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=localhost";
  const rest = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", keyFile, "-out", certFile];
  execFileSync("openssl", [...request.split(" "), ...rest], { stdio: "pipe" });
  return { VOUCHD_TLS_CERT_FILE: certFile, VOUCHD_TLS_KEY_FILE: keyFile };
}
