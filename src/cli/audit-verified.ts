import type { JsonObject } from "@bufbuild/protobuf";
import { type Timestamp, timestampMs } from "@bufbuild/protobuf/wkt";
import { type AuditAction, auditActions, auditCategories } from "../audit/events.js";
import { provedEntries } from "../log/monitor/export.js";
import type { ServerFlags } from "./connection.js";
import { tenantLogs } from "./log-source.js";
import { forTerminal } from "./output.js";

export interface AuditFilters extends ServerFlags {
  agent?: string;
  action?: string;
  category?: string;
  provenance?: string;
  since?: Timestamp;
  until?: Timestamp;
  state?: string;
}

const rowsPerPage = 1000;

/** It gives at least one page, as the server does. */
export async function* verifiedPages(flags: AuditFilters, limit: number): AsyncGenerator<JsonObject[]> {
  const { agent: agentId, action, category, provenance, since, until, state: statePath } = flags;
  requireOneOf("--action", action, Object.keys(auditActions));
  requireOneOf("--category", category, auditCategories);
  const entries = provedEntries(tenantLogs(flags), {
    ...{ agentId, action, provenance, statePath },
    logs: auditCategories.filter(
      (name) => (!category || category === name) && (!action || auditActions[action as AuditAction] === name),
    ),
    sinceMs: since && timestampMs(since),
    untilMs: until && timestampMs(until),
    note: (text) => console.error(`Note: ${forTerminal(text)}`),
  });
  const page: JsonObject[] = [];
  let count = 0;
  for await (const entry of entries) {
    page.push(entry as unknown as JsonObject);
    if (++count === limit) break;
    if (page.length === rowsPerPage) yield page.splice(0);
  }
  yield page;
}

function requireOneOf(flag: string, value: string | undefined, allowed: readonly string[]): void {
  if (value && !allowed.includes(value)) throw new Error(`${flag} must be one of ${allowed.join(", ")}.`);
}
