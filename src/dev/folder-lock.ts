import { realpathSync } from "node:fs";
import { tryProcessLock } from "../common/process-lock.js";
import { StartupError } from "../common/refusal.js";
import { sha256Hex } from "../common/sha256.js";

/** Keeps a second instance out of a folder. */
export async function lockFolder(folder: string): Promise<() => void> {
  const unlock = await tryProcessLock(`vouchd-dev-${sha256Hex(realpathSync(folder)).slice(0, 24)}`);
  if (unlock) return unlock;
  throw new StartupError(`Another vouchd dev is already running on ${folder}. Stop it, or choose another --data-dir.`);
}
