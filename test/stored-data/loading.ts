import { connectTo, createDatabase } from "../support/database.js";
import { manualClock, startTestServer } from "../support/server.js";

/** A database as a release left it. `open` starts today's server on it, with the clock at the moment of the recording. */
export async function loadRecording({ dump, recordedAt, environment }) {
  const url = await createDatabase();
  // The dump changes its connection's search path.
  const loader = connectTo(url);
  await loader.unsafe(dump);
  await loader.end();
  const [env, clock] = [{ ...environment, DATABASE_URL: url }, manualClock(Date.parse(recordedAt))];
  return { env, database: connectTo(url), open: () => startTestServer({ env, clock }) };
}
