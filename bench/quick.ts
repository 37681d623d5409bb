import { existsSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { enrolFleet } from "./agents.js";
import { type Outcome, pace, saturate } from "./load/run.js";
import type { Options } from "./options.js";
import { workersOf } from "./processes.js";
import { printHeader, printLogWait, printRun, runColumns } from "./report.js";
import type { Rig } from "./rig.js";

/** Enough agents to fill any batch, and quick to enrol. */
const maxAgents = 2000;

/** Only the plain route's cost, for tuning. A profile covers the measured run, and not the setting up. */
export async function quick(rig: Rig, { seconds, agents, concurrency, rate, profile }: Options): Promise<void> {
  const file = profile && resolve(profile);
  const profiler = { NODE_OPTIONS: `--import=${new URL("profiler.mjs", import.meta.url)}`, BENCH_PROFILE: file ?? "" };
  const server = await rig.newServer("vouchd", { VOUCHD_RATE_LIMITS: "off", ...(file && profiler) });
  const workload = (await enrolFleet(server, Math.min(agents, maxAgents))).issuing("plain");
  await saturate(workload, 128, 0.75 * seconds);

  const load = (): Promise<Outcome> =>
    rate ? pace(workload, rate, seconds) : saturate(workload, concurrency, seconds);
  const toggleProfiler = (): unknown => process.kill(workersOf(server.pid)[0] as number, "SIGUSR2");
  if (file) {
    rmSync(file, { force: true });
    toggleProfiler();
    // Starting it stalls the worker.
    await sleep(500);
  }
  const run = await rig.measure(server, load);
  printHeader(...runColumns);
  printRun(rate ? `Plain, paced at ${rate} a second` : `Plain, ${concurrency} at once`, run);
  printLogWait([run]);
  if (!file) return;
  toggleProfiler();
  for (let waited = 0; !existsSync(file); waited++, await sleep(100))
    if (waited === 300) throw new Error("The worker wrote no profile.");
  console.log(`One worker's profile is in ${file}. The run had ${run.calls} calls, over all workers.`);
}
