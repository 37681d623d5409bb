import type { Fleet } from "./agents.js";
import { saturate } from "./load/run.js";
import type { Workload } from "./load/types.js";
import type { Measured } from "./measure.js";
import type { Options } from "./options.js";
import { medianRun, pairedRatio, printHeader, printRun, runColumns } from "./report.js";
import type { Rig } from "./rig.js";

interface Side {
  name: string;
  fleet: Fleet;
  workload: Workload;
  runs: Measured[];
}

const concurrency = 128;

/** Plain renewals on two builds. A machine's speed drifts, so each short round is compared with its neighbour alone. */
export async function versus(rig: Rig, { seconds, agents, rounds = 61, against }: Options): Promise<void> {
  if (!against) throw new Error("Name the other built checkout with --against DIR.");
  const sideOf = (name: string, fleet: Fleet): Side => ({ name, fleet, workload: fleet.issuing("plain"), runs: [] });
  const ours = sideOf("This build", await rig.newFleet("vouchd", agents));
  const theirs = sideOf("The other build", await rig.newFleet("other", agents, against));
  for (const { fleet, workload } of [ours, theirs])
    await rig.measure(fleet, () => saturate(workload, concurrency, 2 * seconds));
  for (let round = 0; round < rounds; round++) {
    for (const { fleet, workload, runs } of round % 2 ? [theirs, ours] : [ours, theirs])
      runs.push(await rig.measure(fleet, () => saturate(workload, concurrency, seconds / 8)));
  }

  printHeader(...runColumns);
  for (const { name, runs } of [ours, theirs]) printRun(name, medianRun(runs));
  const ratioOf = (figure: "perSec" | "totalCpu"): string =>
    pairedRatio(
      ours.runs.map((run) => run[figure]),
      theirs.runs.map((run) => run[figure]),
    );
  console.log(`\nThis build over the other: rate ${ratioOf("perSec")}, CPU a call ${ratioOf("totalCpu")}.`);
}
