// The daemon under its earlier name, `vouchd agent --out …`. The first release ignored a flag that it had no use for, and
// wrappers pass one set of flags to the daemon and to the subcommands. So here such a flag gets a note, not a refusal.
import type { Command } from "commander";
import { hasReason } from "../sdk/errors.js";
import { requireTenant } from "../sdk/session-keeper.js";
import { asTenant, type ServerFlags, withUrl } from "./connection.js";
import { type DaemonFlags, runDaemon, withDaemonFlags } from "./daemon.js";
import { endOnHangUp } from "./signals.js";

export function withDaemon(agent: Command): Command {
  const earlier = withUrl(agent.enablePositionalOptions()).options.length;
  for (const option of withDaemonFlags(agent).options.slice(earlier)) option.hideHelp();
  return agent
    .hook("preAction", (_agent, running) => (running === agent ? dropUnused(agent) : beforeSubcommand(agent, running)))
    .action((flags: DaemonFlags) => {
      if (!flags.out && !flags.jwt && !flags.socket)
        throw new Error("Give a subcommand. See `vouchd agent --help`, or `vouchd daemon --help` for --out.");
      return runDaemon(flags);
    });
}

function dropUnused(agent: Command): void {
  const { tokenFile, agentId, signalPid, signalPidFile } = agent.opts<DaemonFlags>();
  if (tokenFile || agentId) drop(agent, ["--client-id", "--scope", "--audience"], "without --token-url");
  if (!signalPid && !signalPidFile) drop(agent, ["--signal"], "without --signal-pid or --signal-pid-file");
}

async function beforeSubcommand(agent: Command, running: Command): Promise<void> {
  await endOnHangUp();
  const daemonOnly = agent.options.map(({ long = "" }) => long).filter((flag) => !["--url", "--tenant"].includes(flag));
  drop(agent, daemonOnly, `on \`vouchd agent ${running.name()}\``);
  const { tenant } = agent.opts<DaemonFlags>();
  if (tenant) await checkTenantFlag(tenant, running.opts());
  else drop(agent, ["--tenant"], "when it is empty");
}

function drop(agent: Command, flags: string[], circumstance: string): void {
  for (const option of agent.options.filter(({ long = "" }) => flags.includes(long))) {
    if (agent.getOptionValue(option.attributeName()) === undefined) continue;
    agent.setOptionValue(option.attributeName(), undefined);
    console.error(`Note: ${option.long} has no effect ${circumstance}.`);
  }
}

/** The key decides the tenant, so `--tenant` can only be a check. */
async function checkTenantFlag(named: string, flags: ServerFlags): Promise<void> {
  try {
    const { tenant } = await asTenant(flags).TenantService.getCaller({});
    if (tenant) requireTenant(named, tenant.tenantId);
  } catch (error) {
    if (!hasReason(error, "route_not_found")) throw error;
    console.error("Note: --tenant is not checked, as this server is too old to name a key's tenant.");
  }
}
