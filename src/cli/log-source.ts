import { setTimeout as sleep } from "node:timers/promises";
import { type LogSource, logSource } from "../log/monitor/source.js";
import { asTenant, type ServerFlags } from "./connection.js";

export function tenantLogs(flags: ServerFlags): LogSource {
  return logSource(asTenant(flags).AuditService, (ms) => sleep(ms));
}
