import type { AuditEvent } from "../audit/events.js";
import type { Sql } from "../db/connection.js";
import { isRefusal, refusedNowMs, standingRefusal } from "./refusals.js";
import { readLatestEvents, readStatuses } from "./store.js";

export interface Activity {
  agentId: string;
  lastSeenAt: Date | undefined;
  refusal: AuditEvent | undefined;
  refusedNow: boolean;
  suspension: AuditEvent | undefined;
}

/** One result per id, in order. */
export async function readActivity(sql: Sql, tenantId: string, agentIds: string[], now: Date): Promise<Activity[]> {
  if (agentIds.length === 0) return [];
  const statuses = await readStatuses(sql, tenantId, agentIds);
  const latest = await readLatestEvents(sql, tenantId, agentIds);
  return agentIds.map((agentId) => {
    const events = latest.filter((event) => event.agentId === agentId);
    const suspended = statuses.get(agentId) === "suspended";
    const refusal = standingRefusal(events, suspended);
    return {
      agentId,
      lastSeenAt: events.find((event) => isRefusal(event) || event.action.endsWith(".issued"))?.occurredAt,
      refusal,
      refusedNow: refusal !== undefined && now.getTime() - refusal.occurredAt.getTime() <= refusedNowMs,
      suspension: suspended ? events.find(({ action }) => action === "agent.suspended") : undefined,
    };
  });
}
