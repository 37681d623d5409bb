import type { AgentProfile } from "../common/agent-profile.js";
import type { Sql, Statement } from "../db/connection.js";
import { fromPrimary, readOnlyColumn } from "../db/failures.js";
import { inPositions } from "../db/positions.js";
import type { SessionClaims } from "./session-token.js";

/** What a session was issued against. `sourceSha256` is that key or provider as it stood, for the log. */
export type Grant =
  | { kind: "api_key"; apiKeyId: string; sourceSha256: string }
  | {
      kind: "idp_token";
      sourceSha256: string;
      providerId: string;
      providerEpoch: number;
      issuer: string;
      subject: string;
      tokenSha256: string;
      /** The token's `exp` plus the clock tolerance. */
      usableUntilSec: number;
      /** The key that the token names, and that its sender has proved to hold. */
      keyThumbprint: string | undefined;
    };

export interface SessionRecord {
  sessionId: string;
  agent: AgentProfile;
  grant: Grant;
  issuedAt: Date;
  expiresAt: Date;
}

/** All that a request with a session depends on. */
export interface Standing extends Omit<AgentProfile, "keyBound" | "dnsNames"> {
  /** False once the API key or provider behind the session no longer stands behind it. */
  grantHolds: boolean;
  keyRevision: number;
  policyRevision: number;
  tenantSuspended: boolean;
  /** Null unless the agent has names and its tenant has suffixes. */
  dns: { names: string[]; suffixes: string[] } | null;
}

export function insertSessions(sql: Sql, records: SessionRecord[]): Statement {
  const rows = records.map(({ sessionId, agent, grant, issuedAt, expiresAt }) => ({
    session_id: sessionId,
    tenant_id: agent.tenantId,
    agent_id: agent.agentId,
    identity_provenance: agent.identityProvenance,
    issued_at: issuedAt.toISOString(),
    expires_at: expiresAt.toISOString(),
    ...(grant.kind === "api_key"
      ? { api_key_id: grant.apiKeyId }
      : {
          provider_id: grant.providerId,
          token_sha256: grant.tokenSha256,
          token_issuer: grant.issuer,
          token_subject: grant.subject,
        }),
  }));
  return sql`insert into agent_sessions select * from jsonb_populate_recordset(null::agent_sessions, ${sql.json(rows)})`;
}

/** A column, for a query whose `wanted` has the fields of a `SessionSource` and whose `agent` is the profile. */
export function grantHolds(sql: Sql): Statement {
  return sql`
    coalesce(
      (select enabled and allow_agent_federation and session_epoch = wanted."providerEpoch"
        from tenant_idp_configs where id = wanted."providerId" and tenant_id = agent.tenant_id),
      (select revoked_at is null from api_keys where id = wanted."apiKeyId" and tenant_id = agent.tenant_id),
      false
    ) as grant_holds`;
}

/** One result per session, in order. It reads other stores' tables, because every renewal pays for each round trip. */
export async function readStandings(sql: Sql, sessions: SessionClaims[]): Promise<(Standing | undefined)[]> {
  const wanted = sessions.map(({ tenantId, agentId, apiKeyId, providerId, providerEpoch }, position) => ({
    position,
    tenantId,
    agentId,
    apiKeyId,
    providerId,
    providerEpoch,
  }));
  const rows = await sql<(Standing & { position: number; readOnly: boolean })[]>`
    select wanted.position, agent.*, ${readOnlyColumn(sql)},
      (select revision from key_state) as key_revision,
      tenant.policy_revision, tenant.status <> 'active' as tenant_suspended,
      case when tenant.dns_suffixes <> '{}' then (
        select json_build_object('names', dns_names, 'suffixes', tenant.dns_suffixes) from agent_dns_names
        where tenant_id = agent.tenant_id and agent_id = agent.agent_id
      ) end as dns,
      ${grantHolds(sql)}
    from jsonb_to_recordset(${sql.json(wanted)})
      as wanted (position int, "tenantId" text, "agentId" text, "apiKeyId" uuid, "providerId" uuid, "providerEpoch" int)
    -- The limit keeps this an index lookup per session, whatever the planner believes about the table's size.
    cross join lateral (
      select * from agent_profiles where tenant_id = wanted."tenantId" and agent_id = wanted."agentId" limit 1
    ) agent
    cross join lateral (
      select policy_revision, status, dns_suffixes from tenants where tenant_id = agent.tenant_id limit 1
    ) tenant`;
  return inPositions(fromPrimary(rows), sessions.length);
}
