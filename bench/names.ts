// As long as real ones, since every record and log entry repeats them.
import { hash } from "node:crypto";

export const trustDomain = "agents.example.com";
export const tenantId = "payments-production";
export const issuer = "https://login.idp.example/7c1f4e0a-93b2-4d68-a5c7-2e8b6f31d940/v2.0";
export const audience = "vouchd";

/** A UUID, as a cloud's workloads have. In SQL it is `md5(index::text)::uuid`. */
export function agentIdOf(index: number): string {
  return hash("md5", `${index}`, "hex").replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export function spiffeIdOf(index: number): string {
  return `spiffe://${trustDomain}/agent/${tenantId}/${agentIdOf(index)}`;
}
