// Loaded into a server. One SIGUSR2 starts V8's CPU profiler, and the next writes the profile to BENCH_PROFILE.
import { writeFileSync } from "node:fs";
import { Session } from "node:inspector/promises";

/** @type {Session | undefined} */
let session;

process.on("SIGUSR2", async () => {
  if (session) {
    const { profile } = await session.post("Profiler.stop");
    writeFileSync(String(process.env.BENCH_PROFILE), JSON.stringify(profile));
    return;
  }
  session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.start");
});
