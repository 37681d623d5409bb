import assert from "node:assert/strict";
import type { Fleet } from "./agents.js";
import { cfsslVersion, startCfssl } from "./cfssl.js";
import { callEach, type Outcome, pace, saturate } from "./load/run.js";
import type { Workload } from "./load/types.js";
import { countRecords, type Measured, type Subject } from "./measure.js";
import type { Options } from "./options.js";
import { hasPgbouncer } from "./pgbouncer.js";
import { medianRun, pairedRatio, printHeader, printLogWait, printRow, printRun, runColumns } from "./report.js";
import type { Rig } from "./rig.js";
import type { Protocol } from "./workloads.js";

interface Contender {
  name: string;
  server: Subject;
  workload: Workload;
  /** To choose among. */
  concurrencies: number[];
}

type Entry = Contender & { concurrency: number; runs: Measured[] };

const pacedPerSec = 1000;

/** vouchd against cfssl, each at its own best concurrency, in alternating rounds so that both meet the same noise. */
export async function compare(rig: Rig, { seconds, agents, rounds, plainOnly }: Options): Promise<void> {
  console.log(
    `cfssl ${cfsslVersion()}${hasPgbouncer() ? "" : ". Without pgbouncer on PATH, it may not be at its best"}`,
  );
  const fleet = await rig.newFleet("vouchd", agents);
  const over = (protocol: Protocol, concurrencies: number[]): Contender => ({
    ...{ name: `vouchd ${protocol}`, server: fleet, concurrencies },
    workload: fleet.issuing(protocol),
  });
  const plain = over("plain", [64, 128, 256]);
  const cfssl = { name: "cfssl", ...(await startCfssl(rig, fleet.keys, false)), concurrencies: [2, 3, 4, 8] };
  const contenders: Contender[] = [cfssl, plain, ...(plainOnly ? [] : [over("grpc", [256]), over("json", [256])])];
  if (hasPgbouncer()) {
    const pooled = await startCfssl(rig, fleet.keys, true);
    contenders.unshift({ name: "cfssl with PgBouncer", ...pooled, concurrencies: [4, 8, 16, 32] });
  }

  const entries: Entry[] = [];
  for (const contender of contenders) {
    // Node compiles as it runs, and each worker checks a session's signature the first time that it sees it.
    await saturate(
      contender.workload,
      contender.concurrencies[0] as number,
      seconds / (contender.server === fleet ? 1 : 8),
    );
    entries.push({ ...contender, concurrency: await bestConcurrency(rig, contender, seconds / 6), runs: [] });
  }
  for (let round = 0; round < (rounds ?? (plainOnly ? 5 : 7)); round++) {
    for (const { server, workload, concurrency, runs } of round % 2 ? entries.toReversed() : entries)
      runs.push(await issue(rig, server, () => saturate(workload, concurrency, 0.4 * seconds)));
  }

  printHeader(...runColumns);
  for (const { name, concurrency, runs } of entries) printRun(`${name}, ${concurrency} at once`, medianRun(runs));
  if (!plainOnly) {
    for (const { name, server, workload } of [cfssl, plain])
      printRun(`${name}, one caller`, await issue(rig, server, () => saturate(workload, 1, seconds / 2)));
    const paced = await issue(rig, fleet, () => pace(plain.workload, pacedPerSec, 2.5 * seconds));
    printRun(`${plain.name}, paced at ${pacedPerSec} a second`, paced);
    await printOtherCalls(rig, fleet, seconds);
  }
  printRatios(
    entries.filter(({ server }) => server === fleet),
    entries.filter(({ server }) => server !== fleet),
  );
  printLogWait(entries.flatMap(({ runs }) => runs));
}

async function issue(rig: Rig, server: Subject, run: () => Promise<Outcome>): Promise<Measured> {
  const before = await countRecords(server.database);
  const measured = await rig.measure(server, run);
  assert.equal((await countRecords(server.database)) - before, measured.calls, "each certificate must have its record");
  return measured;
}

async function bestConcurrency(rig: Rig, contender: Contender, seconds: number): Promise<number> {
  const { name, server, workload, concurrencies } = contender;
  if (concurrencies.length === 1) return concurrencies[0] as number;
  const rates: number[] = [];
  for (const each of concurrencies)
    rates.push((await rig.measure(server, () => saturate(workload, each, seconds))).perSec);
  console.log(
    `${name} by concurrency: ${rates.map((rate, at) => `${concurrencies[at]}: ${rate.toFixed(0)}`).join(", ")}`,
  );
  return concurrencies[rates.indexOf(Math.max(...rates))] as number;
}

async function printOtherCalls(rig: Rig, fleet: Fleet, seconds: number): Promise<void> {
  const bootstrapping = fleet.bootstrapping("plain");
  printRun("Federated bootstrap, plain", await rig.measure(fleet, () => callEach(bootstrapping)));
  const withNewSessions = fleet.issuing("plain");
  printRun("vouchd plain, each session's first call", await issue(rig, fleet, () => callEach(withNewSessions)));
  for (const protocol of ["plain", "grpc", "json"] as const) {
    const workload = fleet.emptyCall(protocol);
    await saturate(workload, 64, seconds / 8);
    printRun(`Empty ${protocol} call`, await rig.measure(fleet, () => saturate(workload, 64, seconds / 4), 0));
  }
}

function printRatios(ours: Entry[], theirs: Entry[]): void {
  const ratesOf = ({ runs }: Entry): number[] => runs.map(({ perSec }) => perSec);
  console.log();
  for (const entry of [...theirs, ...ours])
    console.log(`${entry.name}: ${ratesOf(entry).map(Math.round).join(", ")} a second`);
  printHeader("Rate of", "Over that of", "Median round over its best round", "Round by round");
  for (const entry of ours) {
    for (const other of theirs) {
      const overBest = (medianRun(entry.runs).perSec / Math.max(...ratesOf(other))).toFixed(2);
      printRow(entry.name, other.name, overBest, pairedRatio(ratesOf(entry), ratesOf(other)));
    }
  }
}
