// One tenant tries to use up the replica, while another renews and suspends. Every limit is at its default.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { createKeyAndCsr, VouchdClient, VouchdError } from "../../src/sdk/index.js";
import { percentile } from "../load/run.js";
import type { Options } from "../options.js";
import { peakMegabytes } from "../processes.js";
import { printHeader } from "../report.js";
import type { Rig } from "../rig.js";
import type { Vouchd } from "../vouchd.js";
import type { Cue } from "./noisy.js";
import { flood, scenes } from "./scenes.js";

const [renewalsPerSec, suspensionsPerSec, agentCount] = [50, 2, 50];
const limits = { p99Ms: 250, megabytes: 300 };

interface Experience {
  latencies: number[];
  failures: string[];
}

type Work = () => Promise<Experience>;

export async function neighbours(rig: Rig, { seconds }: Options): Promise<void> {
  const server = await rig.newServer("neighbours", { VOUCHD_PROVIDER_ALLOWLIST: "127.0.0.1" });
  const prepare = await quietTenant(server);
  await (await prepare(2))();
  printHeader(
    "The noisy tenant",
    "Its answers",
    "Quiet calls",
    "Failed",
    "p50 ms",
    "p99 ms",
    "Worst ms",
    "Peak MB so far",
  );
  let held = true;
  for (const [index, scene] of Object.keys(scenes).entries()) {
    const cue = { scene, tenantId: `noisy-${index}`, port: server.port, operatorKey: server.operatorKey };
    const { latencies, failures, outcomes } = await during(cue, await prepare(2 * seconds));
    const megabytes = peakMegabytes(server.pid);
    const figures = [...[0.5, 0.99, 1].map((part) => percentile(latencies, part)), megabytes].map((n) => n.toFixed(0));
    const failed = [failures.length, ...new Set(failures)].join(" ");
    console.log(`| ${[scene, outcomes, latencies.length, failed, ...figures].join(" | ")} |`);
    if (scene === flood) continue;
    held &&= failures.length === 0 && percentile(latencies, 0.99) < limits.p99Ms && megabytes < limits.megabytes;
  }
  console.log(
    `\nNo failure, p99 under ${limits.p99Ms} ms and under ${limits.megabytes} MB, the last row aside: ${held ? "held" : "NOT held"}.`,
  );
  if (!held) process.exitCode = 1;
}

async function during(cue: Cue, work: Work): Promise<Experience & { outcomes: string }> {
  const noisy = fork(new URL("noisy.ts", import.meta.url));
  const exited = once(noisy, "exit");
  async function ask(message: object): Promise<unknown> {
    noisy.send(message);
    const ended = exited.then(() => assert.fail("the noisy tenant's process ended"));
    return (await Promise.race([once(noisy, "message"), ended]))[0];
  }
  try {
    await ask(cue);
    const experience = await work();
    const outcomes = (await ask({})) as [string, number][];
    return { ...experience, outcomes: outcomes.map(([outcome, count]) => `${count} ${outcome}`).join(", ") };
  } finally {
    noisy.kill();
    await exited;
  }
}

/** Calls are paced, and latency counts from when each was due. */
async function quietTenant({ url, operatorKey }: Vouchd): Promise<(seconds: number) => Promise<Work>> {
  const operator = new VouchdClient({ url, apiKey: operatorKey });
  const { adminKey } = await operator.rpc.TenantService.createTenant({ tenantId: "quiet" });
  const client = new VouchdClient({ url, apiKey: adminKey });
  const { csrPem } = createKeyAndCsr();
  const sessions: string[] = [];
  for (let index = 0; index < agentCount; index++)
    sessions.push((await client.bootstrap(`agent-${index}`)).sessionToken);

  async function renew(index: number): Promise<void> {
    const { spiffeId } = await client.issueCertificate(sessions[index % agentCount] as string, csrPem);
    assert(spiffeId.endsWith(`/quiet/agent-${index % agentCount}`));
  }
  let suspended = 0;
  return async (seconds) => {
    const targets = Array.from({ length: suspensionsPerSec * seconds }, () => `target-${suspended++}`);
    for (const agentId of targets) await client.bootstrap(agentId);
    async function suspend(index: number): Promise<void> {
      const { agent } = await client.rpc.AgentService.suspendAgent({ agentId: targets[index] });
      assert.equal(agent?.status, "suspended");
    }
    return async () => {
      const experience: Experience = { latencies: [], failures: [] };
      await Promise.all([
        pace(renew, renewalsPerSec, seconds, experience),
        pace(suspend, suspensionsPerSec, seconds, experience),
      ]);
      return experience;
    };
  };
}

async function pace(
  call: (index: number) => Promise<void>,
  perSec: number,
  seconds: number,
  { latencies, failures }: Experience,
): Promise<void> {
  const start = performance.now();
  const calls: Promise<unknown>[] = [];
  for (let index = 0; index < perSec * seconds; index++) {
    const dueAt = start + (index * 1000) / perSec;
    await sleep(Math.max(dueAt - performance.now(), 0));
    const outcome = call(index).catch((error: unknown) =>
      failures.push(error instanceof VouchdError ? error.reason : String(error)),
    );
    calls.push(outcome.then(() => latencies.push(performance.now() - dueAt)));
  }
  await Promise.all(calls);
}
