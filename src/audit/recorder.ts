import { createBatcher } from "../common/batcher.js";
import type { SharedAccess } from "../db/access.js";
import type { Sql, Statement } from "../db/connection.js";
import type { NewEvent } from "./events.js";
import { insertAuditEvents } from "./store.js";

/** Resolves once a credential's record, its audit event and its log entry are committed, together. */
export type Recorder<Row> = (row: Row, event: NewEvent) => Promise<void>;

/** Concurrent callers share a commit, which is most of what a durable write costs. */
export function createRecorder<Row>(
  database: SharedAccess,
  insertRows: (sql: Sql, rows: Row[]) => Statement,
  insertEvents: (sql: Sql, ...events: NewEvent[]) => Statement = insertAuditEvents,
): Recorder<Row> {
  const write = createBatcher(
    async (entries: { row: Row; event: NewEvent }[]): Promise<undefined[]> => {
      const rows = entries.map(({ row }) => row);
      await database.commit((sql) => [insertRows(sql, rows), insertEvents(sql, ...entries.map(({ event }) => event))]);
      return [];
    },
    ({ event }) => event.tenantId,
  );
  return (row, event) => write({ row, event });
}
