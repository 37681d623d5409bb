// Activity entries go with the records that they describe, a whole bundle at a time and from the front.
import { dayMs } from "../common/clock.js";
import type { DatabaseAccess } from "../db/access.js";
import type { Sql } from "../db/connection.js";
import { tileWidth } from "../formats/tiles.js";

const bundlesPerCommit = 100;
/** The rest waits for the next run, so that other periodic work does not. */
const commitsPerRun = 50;

export async function pruneActivity(database: DatabaseAccess, cutOff: Date, now: Date): Promise<void> {
  const due = await database.query((sql) => logsToPrune(sql, cutOff, now));
  for (let commits = 0; due.length > 0 && commits < commitsPerRun; commits++) {
    const logId = due.shift() as string;
    const pruned = await database.transaction((sql) => pruneFront(sql, logId, cutOff, now), { lock: "log" });
    if (pruned === bundlesPerCommit) due.push(logId);
  }
}

async function logsToPrune(sql: Sql, cutOff: Date, now: Date): Promise<string[]> {
  const rows = await sql<{ logId: string }[]>`
    select log_id from logs
    cross join lateral (select completed_at from log_bundles where log_id = logs.log_id order by bundle_index limit 1) oldest
    where split_part(log_id, ' ', 1) like '%/activity' and completed_at not between ${cutOff} and ${tomorrow(now)}
    order by completed_at`;
  return rows.map(({ logId }) => logId);
}

async function pruneFront(transaction: Sql, logId: string, cutOff: Date, now: Date): Promise<number> {
  const front = await transaction<{ index: number; completedAt: Date }[]>`
    select bundle_index::float8 as index, completed_at from log_bundles
    where log_id = ${logId} order by bundle_index limit ${bundlesPerCommit}`;
  const firstKept = front.find(({ completedAt }) => completedAt >= cutOff);
  // A clock that was far ahead would hold up all later bundles for as long.
  if (firstKept && firstKept.completedAt > tomorrow(now)) await redate(transaction, logId, now);
  const expired = firstKept ? front.slice(0, front.indexOf(firstKept)) : front;
  const last = expired.at(-1);
  if (!last) return 0;
  await transaction`delete from log_bundles where log_id = ${logId} and bundle_index <= ${last.index}`;
  await transaction`update logs set first_index = ${(last.index + 1) * tileWidth} where log_id = ${logId}`;
  return expired.length;
}

async function redate(transaction: Sql, logId: string, now: Date): Promise<void> {
  await transaction`update log_bundles set completed_at = ${now} where log_id = ${logId} and completed_at > ${tomorrow(now)}`;
}

function tomorrow(now: Date): Date {
  return new Date(now.getTime() + dayMs);
}
