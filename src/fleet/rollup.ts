// Keeps the day's counts, so that no request reads a day of records and issuance writes nothing for them.
import { laterOf, minuteMs } from "../common/clock.js";
import type { DatabaseAccess } from "../db/access.js";
import type { Sql } from "../db/connection.js";
import { inIndexOrder } from "../db/page-query.js";
import { addCounts, countRecords, forgetCountsBefore, lockCounts } from "./counts-store.js";
import { firstPeriodStart } from "./periods.js";

/** A record is dated from the start of its call, by its replica's clock, and is committed well within this time. */
const settlingMs = minuteMs;
const stepsPerRun = 12;

/** Each step is a transaction that reads at most `maxRecords`. One that finds more counts nothing, and tries less time. */
export async function rollUpActivity(database: DatabaseAccess, now: Date, maxRecords = 250_000): Promise<void> {
  const [first, settled] = [firstPeriodStart(now), now.getTime() - settlingMs];
  let spanMs = settled - first.getTime();

  async function step(transaction: Sql): Promise<"done" | "more"> {
    const countedUntil = await lockCounts(transaction);
    if (!countedUntil) return "done";
    // A clock that was ahead has left counts that the records to come would never join.
    const fromScratch = countedUntil > now;
    const from = fromScratch ? first : laterOf(countedUntil, first);
    if (from.getTime() >= settled) return "done";
    const until = new Date(Math.min(from.getTime() + spanMs, settled));
    const { counts, whole } = await countRecords(transaction, { from, until, maxRecords });
    if (!whole && spanMs > 1) {
      spanMs = Math.ceil((until.getTime() - from.getTime()) / 8);
      return "more";
    }
    await forgetCountsBefore(transaction, fromScratch ? countedUntil : first);
    await addCounts(transaction, counts, until);
    // After a quiet stretch, a short span would take many steps to cross the rest.
    if (counts.reduce((sum, { count }) => sum + count, 0) < maxRecords / 3) spanMs *= 2;
    return until.getTime() < settled ? "more" : "done";
  }

  for (let steps = 0; steps < stepsPerRun; steps++) {
    if ((await inIndexOrder(database, step)) === "done") return;
  }
}
