// Which server a command talks to, and with which key.
import type { Command } from "commander";
import { defaultUrl } from "../formats/default-address.js";
import { type ClientOptions, type RpcClients, VouchdClient } from "../sdk/client.js";
import { requireProtectedUrl } from "../sdk/protected-url.js";
import { type DevServerAccess, devCredentialsFile, readDevCredentials } from "./dev-credentials.js";
import { nameOf, readAnyText, readCaFile } from "./input.js";
import { oncePerCommand } from "./once.js";
import { type OutputOptions, subcommand } from "./options.js";

export interface ServerFlags {
  url?: string;
}

export type CallFlags = ServerFlags & OutputOptions;

const tenantKey = "VOUCHD_API_KEY";
const operatorKey = "VOUCHD_OPERATOR_KEY";

/** A `--url` given before the command's name arrives here too. */
export function withUrl(command: Command): Command {
  return command.option("--url <url>", "vouchd's address (default: VOUCHD_URL)");
}

export function serverCommand(...definition: Parameters<typeof subcommand>): Command {
  return withUrl(subcommand(...definition));
}

/** From the environment variable, or from the file that `<name>_FILE` names. */
export function secretFrom(name: string): string | undefined {
  const { [name]: value, [`${name}_FILE`]: file } = process.env;
  if (value || !file) return value?.trim() || undefined;
  return oncePerCommand(`${name} ${file}`, () => readAnyText(file, `${name}_FILE`).trim() || undefined);
}

/** For when none of these settings gave a secret. */
export function emptyFileAmong(names: string[]): string | undefined {
  const name = names.find((each) => !process.env[each] && process.env[`${each}_FILE`]);
  return name && `${sourceOf(name)} is empty.`;
}

function sourceOf(name: string): string {
  return process.env[name] ? name : nameOf(process.env[`${name}_FILE`] ?? "", `${name}_FILE`);
}

/** Without a key, and never at the address in `.vouchd/credentials.json`: for callers that bring their own credential. */
export function connectionOptions(given?: string, source = "--url"): ClientOptions {
  const { VOUCHD_URL, VOUCHD_CA_FILE: caFile } = process.env;
  const url = given ?? (VOUCHD_URL || defaultUrl);
  const options = protectedUrl(url, given === undefined ? "VOUCHD_URL" : source);
  if (!caFile || new URL(url).protocol === "http:") return options;
  const ca = oncePerCommand(`CA ${caFile}`, () => readCaFile(caFile, "VOUCHD_CA_FILE", { skipDamaged: true }));
  return { ...options, ca: ca || undefined };
}

export function protectedUrl(url: string, source: string): { url: string; allowCleartext: boolean } {
  const allowCleartext = /^(true|1|on|yes)$/i.test(process.env.VOUCHD_ALLOW_CLEARTEXT ?? "");
  requireProtectedUrl(source, url, allowCleartext, "with VOUCHD_ALLOW_CLEARTEXT=true");
  return { url, allowCleartext };
}

export function tenantConnection(flags: ServerFlags): ClientOptions {
  return withKey(flags, "adminKey", [tenantKey], `Set ${tenantKey} to an API key of the tenant.`);
}

export function asTenant(flags: ServerFlags = {}): RpcClients {
  return new VouchdClient(tenantConnection(flags)).rpc;
}

export function asOperator(flags: ServerFlags = {}): RpcClients {
  const missing = `Set ${operatorKey} to the operator key.`;
  return new VouchdClient(withKey(flags, "operatorKey", [operatorKey, tenantKey], missing)).rpc;
}

/** With whichever key is set, the tenant's first. */
export function anyKeyConnection(flags: ServerFlags): ClientOptions {
  return withKey(flags, "adminKey", [tenantKey, operatorKey], `Set ${tenantKey} or ${operatorKey}.`);
}

/** For what the server tells anyone. */
export function publicConnection(flags: ServerFlags): ClientOptions {
  return connectionOptions(devServer(flags)?.url ?? flags.url);
}

function withKey(
  flags: ServerFlags,
  role: "adminKey" | "operatorKey",
  names: string[],
  missing: string,
): ClientOptions {
  const dev = devServer(flags);
  if (dev) return { ...connectionOptions(dev.url), apiKey: dev[role] };
  const options = connectionOptions(flags.url);
  for (const name of names) {
    const apiKey = secretFrom(name);
    if (!apiKey) continue;
    if (/^[!-~]+$/.test(apiKey)) return { ...options, apiKey };
    throw new Error(`${sourceOf(name)} must hold the key alone: one line of printable ASCII, without spaces.`);
  }
  const hint = isConfigured(flags) ? "" : " Or run this in the folder where `vouchd dev` runs.";
  throw new Error(emptyFileAmong(names) ?? missing + hint);
}

/** The file's address and keys are used together or not at all, so no key goes to a server that it was not meant for. */
function devServer(flags: ServerFlags): DevServerAccess | undefined {
  const dev = isConfigured(flags) ? undefined : readDevCredentials();
  if (dev) oncePerCommand(devCredentialsFile, () => console.error(`Using ${dev.url}, from ${devCredentialsFile}.`));
  return dev;
}

/** Even an empty setting counts: a script whose variable is unset means some other server, and must fail. */
function isConfigured({ url }: ServerFlags): boolean {
  const settings = ["VOUCHD_URL", tenantKey, `${tenantKey}_FILE`, operatorKey, `${operatorKey}_FILE`];
  return url !== undefined || settings.some((name) => name in process.env);
}
