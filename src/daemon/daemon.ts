import { once } from "node:events";
import { hasReason } from "../sdk/errors.js";
import type { Credentials, ManagedIdentity } from "../sdk/managed-identity.js";
import { keepFresh, Prompt } from "../sdk/refresh-loop.js";
import { WrongTenantError } from "../sdk/session-keeper.js";
import type { Timer } from "../sdk/timer.js";
import type { JwtFile } from "./jwt-file.js";
import type { Output } from "./output.js";

export interface Daemon {
  /** Not started yet. */
  identity: ManagedIdentity;
  outputs: Output[];
  jwtFiles?: JwtFile[];
  /** Opens the socket, and returns the step that closes it. */
  serve?(): Promise<() => Promise<void>>;
  /** Tells the readers of a change. */
  reload(stopping: AbortSignal): Promise<void>;
  /** For a failure that does not end the daemon. */
  onFailure(error: unknown): void;
}

const never = new AbortController().signal;

/**
 * Renewing, each output, each token file and reloading have a loop each, with its own retries. So a full disk neither
 * waits for the next renewal nor stops another output, and a reload that hangs holds up no file.
 */
export async function keepPublished(daemon: Daemon, timer: Timer, stopRequested: Promise<void>): Promise<void> {
  const { identity, outputs, jwtFiles = [], onFailure } = daemon;
  const closeSocket = await daemon.serve?.();
  const [stopping, toReload] = [new AbortController(), new Prompt()];
  let fatal: Error | undefined;
  function onIdentityFailure(error: Error): void {
    if (error instanceof WrongTenantError) {
      fatal = error;
      stopping.abort();
    } else onFailure(error);
  }
  identity.on("failure", onIdentityFailure);
  // At once, because it also ends the calls that the token files and the socket wait for.
  const stopped = once(stopping.signal, "abort").then(() => Promise.all([closeSocket?.(), identity.stop()]));
  stopRequested.then(() => stopping.abort());

  const onPrompt = (prompt: Prompt, refresh: () => Promise<void>): Promise<void> =>
    keepFresh({ dueAt: () => Number.POSITIVE_INFINITY, refresh, onFailure }, timer, stopping.signal, prompt);
  const publishing = outputs.map((output) => {
    const toPublish = new Prompt();
    const update = follow(identity, output, () => toPublish.raise());
    return onPrompt(toPublish, async () => {
      if (update()) toReload.raise();
    });
  });
  const writingTokens = jwtFiles.map((file) => {
    const refresh = (): Promise<void> => file.refresh().then(() => toReload.raise());
    const subject = { dueAt: () => file.dueAt(), refresh, onFailure: onIdentityFailure };
    return keepFresh(subject, timer, stopping.signal, file.prompt);
  });
  // Token files alone need no certificate, but must hear when their key is withdrawn.
  if (outputs.length > 0 || closeSocket) identity.run();
  else identity.bundle.run();
  const reloading = onPrompt(toReload, () => daemon.reload(stopping.signal));
  await Promise.all([...publishing, ...writingTokens, reloading, stopped]);
  if (fatal) throw fatal;
}

/** Returns the step that brings the output up to date, and tells whether its readers should reload. */
function follow(identity: ManagedIdentity, output: Output, onBehind: () => void): () => boolean {
  let published: Credentials | undefined;
  let roots: string | undefined;
  let hasFailed = false;
  identity.on("change", onBehind).once("failure", () => {
    hasFailed = true;
    onBehind();
  });
  identity.bundle.on("change", () => {
    roots = identity.bundle.pem;
    onBehind();
  });

  return () => {
    // Roots alone wait for a failure, so that at a start that goes well the first files appear together.
    if (!identity.healthy) return hasFailed && roots !== undefined && output.publishRoots(roots);
    const credentials = identity.current();
    if (credentials === published) return false;
    output.publish(credentials);
    published = credentials;
    return true;
  };
}

/** A token that fails holds up neither the other files nor their reload. The first failure is thrown. */
export async function publishOnce(daemon: Daemon): Promise<void> {
  const { outputs, jwtFiles = [], reload, onFailure } = daemon;
  if (outputs.length > 0) await publishCertificate(daemon);
  const failures: unknown[] = [];
  for (const file of jwtFiles) await file.refresh().catch((error) => failures.push(error));
  if (failures.length < outputs.length + jwtFiles.length) await reload(never).catch((error) => failures.push(error));
  for (const later of failures.slice(1)) onFailure(later);
  if (failures.length > 0) throw failures[0];
}

/** Throws if there is no new certificate, but first brings the roots of an earlier run up to date. */
async function publishCertificate({ identity, outputs, reload, onFailure }: Daemon): Promise<void> {
  async function updateRoots(): Promise<void> {
    const holders = outputs.filter((output) => output.hasRoots());
    if (holders.length === 0) return;
    await identity.bundle.refresh();
    if (holders.map((output) => output.publishRoots(identity.bundle.pem)).includes(true)) await reload(never);
  }

  try {
    await identity.renew();
  } catch (error) {
    if (!(error instanceof WrongTenantError || hasReason(error, "unreachable"))) await updateRoots().catch(onFailure);
    throw error;
  }
  for (const output of outputs) output.publish(identity.current());
}
