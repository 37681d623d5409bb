import assert from "node:assert/strict";
import { enrolFleet, type Fleet } from "../agents.js";
import { percentile, saturate } from "../load/run.js";
import type { Workload } from "../load/types.js";
import { agentIdOf, issuer } from "../names.js";
import type { Options } from "../options.js";
import { pairedRatio, printHeader, printRow } from "../report.js";
import type { Rig } from "../rig.js";
import { countHistory, fillCertificates, fillLog } from "./history.js";

interface Side {
  name: string;
  fleet: Fleet;
  issuing: Workload;
  /** One of each for a round. */
  samples: Map<string, number[]>;
}

type Lists = Record<string, (agentId: string) => Promise<unknown[]>>;

const [pagesPerRound, concurrency] = [5, 128];

/** The cost of issuing and listing at two sizes, in short alternating rounds. Calls are spread over all agents. */
export async function scale(rig: Rig, { seconds, agents, rounds = 31, records = 500_000 }: Options): Promise<void> {
  const large = await prepare(rig, "large", 10 * agents, 10 * records);
  const small = await prepare(rig, "small", agents, records);
  // So that writing the history out does not slow the rounds.
  await small.fleet.database`checkpoint`;
  for (let round = 0; round < rounds; round++) {
    for (const side of round % 2 ? [large, small] : [small, large]) await playRound(rig, side, round, seconds / 8);
  }

  printHeader("Median cost", small.name, large.name, "Ratio, round by round");
  for (const [name, ofSmall] of small.samples) {
    const ofLarge = large.samples.get(name) ?? [];
    const medians = [ofSmall, ofLarge].map((samples) => percentile(samples, 0.5).toFixed(1));
    printRow(name, ...medians, pairedRatio(ofLarge, ofSmall));
  }
}

async function prepare(rig: Rig, databaseName: string, agents: number, records: number): Promise<Side> {
  const server = await rig.newServer(databaseName, { VOUCHD_RATE_LIMITS: "off" });
  await fillCertificates(server.database, agents, records);
  await fillLog(server, records);
  const fleet = await enrolFleet(server, agents);
  await fleet.database`vacuum analyze`;
  await countHistory(fleet.database);
  const { periods } = await fleet.admin.rpc.FleetService.getFleetSummary({});
  assert.equal(
    periods.reduce((sum, { certificates }) => sum + Number(certificates), 0),
    records,
  );
  const issuing = fleet.issuing("plain");
  // Three calls for each agent at both sizes, so that a worker has seen the same share of the sessions.
  const { calls } = await rig.measure(fleet, () => saturate(issuing, concurrency, 3600, 3 * agents));
  assert.equal(calls, 3 * agents, "the warm-up was cut short");
  const name = `${agents} agents, ${records} records`;
  console.log(`${name}: ready after ${process.uptime().toFixed(0)} s`);
  return { name, fleet, issuing, samples: new Map() };
}

async function playRound(rig: Rig, { fleet, issuing, samples }: Side, round: number, seconds: number): Promise<void> {
  const note = (name: string, value: number): unknown => samples.set(name, [...(samples.get(name) ?? []), value]);
  const run = await rig.measure(fleet, () => saturate(issuing, concurrency, seconds));
  note("Issuing, µs of wall time", 1e6 / run.perSec);
  note("Issuing, µs of CPU in vouchd", run.serverCpu);
  note("Issuing, µs of CPU in Postgres", run.postgresCpu);
  note("Issuing, µs of CPU in both", run.totalCpu);
  for (const [name, list] of Object.entries({ ...firstPages(fleet), ...fleetViews(fleet) })) {
    const costs: number[] = [];
    for (let page = 0; page < pagesPerRound; page++) {
      const start = performance.now();
      const rows = await list(agentIdOf(((round * pagesPerRound + page) * 37) % issuing.size));
      costs.push(performance.now() - start);
      assert(rows.length > 0, `${name}: the page is empty`);
    }
    note(`${name}, ms`, percentile(costs, 0.5));
  }
}

function firstPages({ admin: { rpc } }: Fleet): Lists {
  const certificates = async (query: object): Promise<unknown[]> =>
    (await rpc.CertificateService.listCertificates(query)).certificates;
  const events = async (query: object): Promise<unknown[]> => (await rpc.AuditService.listAuditEvents(query)).events;
  return {
    Agents: async () => (await rpc.AgentService.listAgents({})).agents,
    Certificates: () => certificates({}),
    "One agent's certificates": (agentId) => certificates({ agentId, pageSize: 50 }),
    "Audit events": () => events({}),
    "One agent's audit events": (agentId) => events({ agentId, pageSize: 50 }),
    "One provider's audit events": () => events({ identityProvenance: `federated:${issuer}` }),
    "Audit events of a rare action": () => events({ action: "provider.created" }),
  };
}

/** What the console asks for its first page, and for a page of agents. */
function fleetViews({ admin: { rpc }, keys }: Fleet): Lists {
  let asked = 0;
  return {
    async GetFleetSummary() {
      const { agents, stillCounting, periods } = await rpc.FleetService.getFleetSummary({});
      assert(agents === keys.length && !stillCounting, "the summary is not whole");
      return periods;
    },
    async "GetAgentActivity of 25 agents"() {
      const agentIds = Array.from({ length: 25 }, () => agentIdOf((37 * asked++) % keys.length));
      return (await rpc.FleetService.getAgentActivity({ agentIds })).agents.filter(({ lastSeenAt }) => lastSeenAt);
    },
  };
}
