// Results, as Markdown tables.
import { percentile } from "./load/run.js";
import type { Measured } from "./measure.js";

const figures: Record<string, (run: Measured) => string> = {
  "Calls/s": ({ perSec }) => perSec.toFixed(0),
  "p50 ms": ({ p50Ms }) => p50Ms.toFixed(1),
  "p99 ms": ({ p99Ms }) => p99Ms.toFixed(1),
  "Server µs": ({ serverCpu }) => serverCpu.toFixed(0),
  "Postgres µs": ({ postgresCpu }) => postgresCpu.toFixed(0),
  "Both µs": ({ totalCpu }) => totalCpu.toFixed(0),
  "Load µs": ({ loadCpu }) => loadCpu.toFixed(0),
  "Cores busy": ({ busy }) => `${(100 * busy).toFixed(0)}%`,
  Stolen: ({ stolen }) => `${(100 * stolen).toFixed(0)}%`,
  MB: ({ megabytes }) => megabytes.toFixed(0),
};

export const runColumns = ["Run", ...Object.keys(figures)];

export function printHeader(...columns: string[]): void {
  console.log(`\n| ${columns.join(" | ")} |\n|${"---|".repeat(columns.length)}`);
}

export function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printRun(name: string, run: Measured): void {
  printRow(name, ...Object.values(figures).map((figure) => figure(run)));
}

export function printLogWait(runs: Measured[]): void {
  const waits = runs.flatMap(({ logWaitMs }) => logWaitMs ?? []);
  if (waits.length === 0) return;
  console.log(`\nThe longest wait from commit to checkpoint was at most ${(Math.max(...waits) / 1000).toFixed(1)} s.`);
}

export function medianRun(runs: Measured[]): Measured {
  return runs.toSorted((a, b) => a.perSec - b.perSec)[Math.floor((runs.length - 1) / 2)] as Measured;
}

/** Each round's figure over its neighbour's, since a machine's speed drifts. */
export function pairedRatio(figures: number[], others: number[]): string {
  const ratios = figures.map((figure, round) => figure / (others[round] as number));
  const [low, median, high] = [0.25, 0.5, 0.75].map((share) => percentile(ratios, share).toFixed(2));
  return `${median} (quartiles ${low} and ${high})`;
}
