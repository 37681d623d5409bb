// Ten policies that every bootstrap, certificate and token is evaluated against, and ten for each `Authorize` and scope.
import assert from "node:assert/strict";
import type { Fleet } from "../agents.js";
import { idpToken } from "../idp.js";
import { agentIdOf, issuer, tenantId, trustDomain } from "../names.js";

export const action = "orders:refund";

/** None of these is in a fleet. */
const retiredAgents = Array.from({ length: 20 }, (_, index) => agentIdOf(-1 - index));

const guards: Record<string, string> = {
  "retired-agents": `when { ${JSON.stringify(retiredAgents)}.contains(principal.id) }`,
  "federated-only": `unless { principal.provenance like "federated:*" }`,
  "known-providers": `unless { ["federated:${issuer}", "federated:https://ci.idp.example"].contains(principal.provenance) }`,
  "old-provider": `when { principal.provenance == "federated:https://old.idp.example" }`,
  "no-restricted": `when { principal.tier == "restricted" }`,
  "minimum-score": "when { principal.score < 15 }",
  "no-test-agents": `when { principal.id like "test-*" || principal.id like "*-sandbox" }`,
  "ci-needs-standing": `when { principal.provenance == "federated:https://ci.idp.example" && principal.score < 40 }`,
  "admins-need-gold": `when { principal.id like "admin-*" } unless { ["gold", "platinum"].contains(principal.tier) }`,
  "own-domain": `unless { principal.spiffe_id like "spiffe://${trustDomain}/agent/${tenantId}/*" }`,
};

const tagIs = (tag: string, value: string): string =>
  `resource.hasTag("${tag}") && resource.getTag("${tag}") == "${value}"`;

const permissions: Record<string, ["permit" | "forbid", string]> = {
  orders: ["permit", `resource.name like "orders/*" && principal.score >= 30`],
  "orders-api": ["permit", `resource.name like "https://orders.example.com/*"`],
  "trusted-agents": ["permit", `["gold", "platinum"].contains(principal.tier)`],
  "support-agents": ["permit", `principal.id like "support-*" && ${tagIs("channel", "support")}`],
  sandbox: ["permit", tagIs("environment", "sandbox")],
  "low-tiers": ["forbid", `principal.tier == "bronze" || principal.tier == "restricted"`],
  "large-refunds": ["forbid", `${tagIs("size", "large")} && principal.score < 80`],
  "legal-hold": ["forbid", tagIs("hold", "legal")],
  archive: ["forbid", `resource.name like "orders/archive/*"`],
  "ci-agents": ["forbid", `principal.provenance == "federated:https://ci.idp.example"`],
};

export async function putPolicies({ admin }: Fleet): Promise<void> {
  const put = (name: string, text: string): Promise<unknown> => admin.rpc.PolicyService.putPolicy({ name, text });
  const builtIn = `[Action::"bootstrap", Action::"issue_certificate", Action::"issue_token"]`;
  for (const [name, condition] of Object.entries(guards))
    await put(name, `forbid (principal, action in ${builtIn}, resource) ${condition};`);
  for (const [name, [effect, condition]] of Object.entries(permissions))
    await put(
      name,
      `${effect} (principal, action == Action::"${action}", resource is Resource) when { ${condition} };`,
    );
  await assert.rejects(admin.federatedBootstrap(tenantId, await idpToken(-1, "ES256")), { reason: "policy_denied" });
}
