import type { Page, TimeKey } from "../common/paging.js";
import type { Sql, Statement } from "../db/connection.js";
import { andByIndex, andEquals, andInTimeRange, type TimeRange } from "../db/filters.js";
import { selectPage } from "../db/page-query.js";
import { logIdOf } from "../formats/log-names.js";
import { serializeEntry } from "./entry.js";
import { type AuditAction, type AuditCategory, type AuditEvent, auditActions, type NewEvent } from "./events.js";

export interface AuditQuery extends TimeRange {
  agentId: string;
  action: AuditAction | undefined;
  category: AuditCategory | undefined;
  identityProvenance: string;
  size: number;
}

/** Stores the events, and leaves their log entries in the outbox. */
export function insertAuditEvents(sql: Sql, ...events: NewEvent[]): Statement {
  const rows = events.map((event) => ({
    id: event.id,
    tenant_id: event.tenantId,
    occurred_at: event.occurredAt.toISOString(),
    category: event.category,
    action: event.action,
    actor: event.actor,
    agent_id: event.agentId,
    identity_provenance: event.identityProvenance,
    request_id: event.requestId,
    details: event.details,
  }));
  const insert = sql`insert into audit_events select * from jsonb_populate_recordset(null::audit_events, ${sql.json(rows)})`;
  return events[0]?.outboxMac ? sql`with entries as (${insertLogEntries(sql, ...events)}) ${insert}` : insert;
}

/** By itself, for events that a certificate's record holds. */
export function insertLogEntries(sql: Sql, ...events: NewEvent[]): Statement {
  const outboxMac = events[0]?.outboxMac;
  if (!outboxMac) throw new Error("log entries need a MAC");
  const lines = events
    .map((event) => `${logIdOf(event.tenantId, event.category)} ${serializeEntry(event, event.facts)}`)
    .join("\n");
  return sql`insert into log_outbox (mac, lines) values (${outboxMac(lines)}, ${lines})`;
}

/** The newest event with this one's tenant and agent, from this one's time on. */
export async function findNewestEvent(sql: Sql, event: AuditEvent, before: Date): Promise<TimeKey | undefined> {
  const newestIn = (events: Statement): Statement => sql`(
    select occurred_at, id from ${events}
    where tenant_id = ${event.tenantId} and agent_id = ${event.agentId} and action is not null
      and occurred_at >= ${event.occurredAt} and occurred_at < ${before}
    order by occurred_at desc, id desc
    limit 1)`;
  const orCertificate = event.agentId ? sql`union all ${newestIn(certificateEvents(sql))}` : sql``;
  const [newest] = await sql<TimeKey[]>`
    select occurred_at as time, id
    from (${newestIn(sql`audit_events`)} ${orCertificate}) events
    order by occurred_at desc, id desc
    limit 1`;
  return newest;
}

export function listAuditEvents(sql: Sql, tenantId: string, query: AuditQuery): Promise<Page<AuditEvent>> {
  const { action, category } = query;
  const orderedIn = (events: Statement): Statement => sql`
    select * from ${events}
    where tenant_id = ${tenantId}
      ${andEquals(sql, "category", category)}
      ${andEquals(sql, "category", action && auditActions[action])}
      ${andIndexedFilter(sql, query)}
      ${andInTimeRange(sql, ["occurred_at", "id"], query)}
    order by occurred_at desc, id desc`;
  const withCertificates = category !== "admin" && (!action || action === "certificate.issued");
  return selectPage(sql, query.size, {
    ordered: withCertificates
      ? sql`
        select * from ((${orderedIn(sql`audit_events`)}) union all (${orderedIn(certificateEvents(sql))})) events
        order by occurred_at desc, id desc`
      : orderedIn(sql`audit_events`),
    filters: sql`
      and action is not null
      ${andEquals(sql, "identity_provenance", query.identityProvenance)} ${andEquals(sql, "action", action)}`,
  });
}

/**
 * The events that certificates' records hold, with the columns of `audit_events`. An earlier version's record holds none,
 * and has a null action. It is not left out here, so that it counts against the rows that a page may read.
 */
function certificateEvents(sql: Sql): Statement {
  return sql`(
    select coalesce(event_id, session_id) as id, tenant_id, issued_at as occurred_at, 'activity'::text as category,
      case when event_id is not null then 'certificate.issued' end collate "C" as action,
      'session:' || session_id as actor, agent_id, identity_provenance, request_id::text,
      jsonb_strip_nulls(jsonb_build_object(
        'serial_number', serial_number, 'reputation_tier', reputation_tier,
        'dns_names', nullif(dns_names, ''), 'key_bound', case when key_bound then 'true' end
      )) as details
    from certificates
  ) certificate_events`;
}

/** The one filter whose index the page walks. `certificate.issued` has none, being nearly every row. */
function andIndexedFilter(sql: Sql, { agentId, action, identityProvenance }: AuditQuery): Statement {
  if (agentId) return andByIndex(sql, sql`agent_id`, sql`${agentId}`);
  if (action && action !== "certificate.issued") return andByIndex(sql, sql`action`, sql`${action}`);
  if (!identityProvenance) return sql``;
  return andByIndex(sql, sql`hashtext(identity_provenance)`, sql`hashtext(${identityProvenance})`);
}
