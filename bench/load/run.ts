import { setTimeout as sleep } from "node:timers/promises";
import type { Connection, Workload } from "./types.js";

export interface Outcome {
  /** With one on each connection before the clock starts, so that connecting is not timed. */
  calls: number;
  perSec: number;
  p50Ms: number;
  p99Ms: number;
}

const deepCheckEvery = 200;
// A prime step visits every agent, in an order unrelated to the indexes.
const step = 7919;
let cursor = 0;

async function exchange(workload: Workload, connection: Connection): Promise<void> {
  const number = cursor++;
  const index = (number * step) % workload.size;
  workload.check(index, await connection.send(index), number % deepCheckEvery === 0);
}

/** As fast as the server answers, with a fixed number of calls outstanding. Any failed call fails the run. */
export async function saturate(
  workload: Workload,
  concurrency: number,
  seconds: number,
  maxCalls = Number.POSITIVE_INFINITY,
): Promise<Outcome> {
  const end = cursor + maxCalls;
  const connections = Array.from({ length: Math.min(concurrency, maxCalls) }, workload.connector());
  const latencies: number[] = [];
  try {
    await Promise.all(connections.map((connection) => exchange(workload, connection)));
    const start = performance.now();
    await Promise.all(
      connections.map(async (connection) => {
        for (let sentAt = start; sentAt < start + seconds * 1000 && cursor < end; sentAt = performance.now()) {
          await exchange(workload, connection);
          latencies.push(performance.now() - sentAt);
        }
      }),
    );
    return summarize(latencies, start, connections.length);
  } finally {
    for (const connection of connections) connection.close();
  }
}

/** Makes each of the workload's calls once. */
export function callEach(workload: Workload): Promise<Outcome> {
  return saturate(workload, 64, 3600, workload.size);
}

export const pacedWarmUpCalls = 64;

/** At a fixed rate. Latency counts from when a call was due, so a stall cannot hide by delaying the calls behind it. */
export async function pace(workload: Workload, perSec: number, seconds: number): Promise<Outcome> {
  const open = workload.connector();
  const idle = Array.from({ length: pacedWarmUpCalls }, open);
  await Promise.all(idle.map((connection) => exchange(workload, connection)));
  const latencies: number[] = [];
  const failures: unknown[] = [];
  const total = Math.floor(perSec * seconds);
  const start = performance.now();
  for (let sent = 0; sent < total && failures.length === 0; sent++) {
    const dueAt = start + (sent * 1000) / perSec;
    while (dueAt > performance.now()) await sleep(1);
    const connection = idle.shift() ?? open();
    exchange(workload, connection).then(
      () => latencies.push(performance.now() - dueAt) && idle.push(connection),
      (error: unknown) => failures.push(error),
    );
  }
  while (latencies.length < total && failures.length === 0) await sleep(1);
  for (const connection of idle) connection.close();
  if (failures.length > 0) throw failures[0];
  return summarize(latencies, start, pacedWarmUpCalls);
}

function summarize(latencies: number[], start: number, untimedCalls: number): Outcome {
  const perSec = (latencies.length * 1000) / (performance.now() - start);
  return {
    calls: latencies.length + untimedCalls,
    perSec,
    p50Ms: percentile(latencies, 0.5),
    p99Ms: percentile(latencies, 0.99),
  };
}

export function percentile(values: number[], fraction: number): number {
  return Float64Array.from(values).sort()[Math.floor((values.length - 1) * fraction)] ?? Number.NaN;
}
