import { saturate } from "./load/run.js";
import type { Measured } from "./measure.js";
import type { Options } from "./options.js";
import { peakMegabytes, workersOf } from "./processes.js";
import { printHeader, printLogWait, printRun, runColumns } from "./report.js";
import type { Rig } from "./rig.js";
import { watchStorage } from "./storage.js";

const protocols = ["plain", "grpc", "plain", "json", "plain"] as const;

/** Five minutes of issuing at full speed, to show whether memory stays flat, and what is left on disk. */
export async function soak(rig: Rig, { seconds, agents }: Options): Promise<void> {
  const fleet = await rig.newFleet("vouchd", agents);
  const workloads = { plain: fleet.issuing("plain"), grpc: fleet.issuing("grpc"), json: fleet.issuing("json") };
  const [workers, printStorage] = [workersOf(fleet.pid), await watchStorage(fleet)];
  const runs: Measured[] = [];
  const stepSec = 3.75 * seconds;
  printHeader(...runColumns);
  for (const protocol of [...protocols, ...protocols]) {
    const run = await rig.measure(fleet, () => saturate(workloads[protocol], 128, stepSec));
    printRun(`${runs.push(run) * stepSec} s, ${protocol}`, run);
  }
  if (`${workersOf(fleet.pid)}` !== `${workers}`) throw new Error("A worker was replaced, and its peak is lost.");
  console.log(`\nEach worker's peak (VmHWM): ${workers.map((pid) => peakMegabytes(pid).toFixed(0)).join(", ")} MB.`);
  printLogWait(runs);
  await printStorage();
}
