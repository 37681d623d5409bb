// Keeps a refused agent's cause on record when other refusals have used up the sample.
import { createBatcher } from "../common/batcher.js";
import { minuteMs } from "../common/clock.js";
import type { DatabaseAccess } from "../db/access.js";
import type { Sql } from "../db/connection.js";
import type { Subject } from "./events.js";

const periodMs = 5 * minuteMs;
/** For each tenant and cause. It bounds this process's memory. */
const maxAgents = 25_000;

export interface AgentAllowance {
  /** Notes a refusal that the sample had room for. */
  note(subject: Subject, cause: string, now: number): void;
  /** True once a period for each agent and cause. Strangers can make up ids, so only for an agent with a profile. */
  take(subject: Subject, cause: string, now: number): Promise<boolean>;
}

export function createAgentAllowance(database: DatabaseAccess): AgentAllowance {
  const recorded = new Map<string, Set<string>>();
  let startedAt = 0;
  const hasProfile = createBatcher((subjects: Subject[]) => database.query((sql) => haveProfiles(sql, subjects)));

  function recordedFor({ tenantId }: Subject, cause: string, now: number): Set<string> {
    if (Math.abs(now - startedAt) >= periodMs) {
      recorded.clear();
      startedAt = now;
    }
    const key = `${tenantId} ${cause}`;
    const agents = recorded.get(key) ?? new Set();
    recorded.set(key, agents);
    return agents;
  }

  return {
    note(subject, cause, now) {
      if (subject.agentId) recordedFor(subject, cause, now).add(subject.agentId);
    },
    async take(subject, cause, now) {
      const { agentId } = subject;
      if (!agentId) return false;
      const agents = recordedFor(subject, cause, now);
      const isDue = (): boolean => !agents.has(agentId) && agents.size < maxAgents;
      // Asked again after the read, which the agent's other calls may have shared.
      if (!isDue() || !(await hasProfile(subject)) || !isDue()) return false;
      agents.add(agentId);
      return true;
    },
  };
}

async function haveProfiles(sql: Sql, subjects: Subject[]): Promise<boolean[]> {
  const wanted = subjects.map(({ tenantId, agentId }, position) => ({ position, tenantId, agentId }));
  const rows = await sql<{ known: boolean | null }[]>`
    select (select true from agent_profiles where tenant_id = wanted."tenantId" and agent_id = wanted."agentId") as known
    from jsonb_to_recordset(${sql.json(wanted)}) as wanted (position int, "tenantId" text, "agentId" text)
    order by position`;
  return rows.map(({ known }) => known === true);
}
