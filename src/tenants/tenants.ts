// Changes to a tenant. Each commits with its audit event.

import { recordChange } from "../audit/changes.js";
import { auditEvent, type NewEvent, type Origin } from "../audit/events.js";
import { Refusal } from "../common/refusal.js";
import type { DatabaseAccess } from "../db/access.js";
import type { Sql } from "../db/connection.js";
import { createApiKey } from "./api-keys.js";
import { findOverlap, findTenants, insertTenant, lockTenant, type Tenant, writeTenant } from "./store.js";

/** Creates a tenant with its first admin key. Returns nothing, and changes nothing, if the tenant exists. */
export function createTenant(
  database: DatabaseAccess,
  origin: Origin,
  tenantId: string,
  adminKey: string,
): Promise<Tenant | undefined> {
  const tenant: Tenant = { tenantId, status: "active", dnsSuffixes: [], policyRevision: 0, createdAt: origin.now };
  return database.transaction(async (transaction) => {
    if (!(await insertTenant(transaction, tenant))) return undefined;
    await recordChange(transaction, auditEvent(origin, "tenant.created", tenant));
    await createApiKey(transaction, origin, { tenantId, name: "first admin key", scopes: ["admin"], secret: adminKey });
    return tenant;
  });
}

export type TenantChanges = Partial<Pick<Tenant, "status" | "dnsSuffixes">>;

export function updateTenant(
  database: DatabaseAccess,
  origin: Origin,
  tenantId: string,
  changes: TenantChanges,
): Promise<Tenant> {
  const update = async (transaction: Sql): Promise<Tenant> => {
    await lockTenant(transaction, tenantId);
    const [stored] = await findTenants(transaction, [tenantId]);
    if (!stored) throw new Refusal("not_found", "There is no such tenant.");
    if (changes.dnsSuffixes) await requireNoOverlap(transaction, tenantId, changes.dnsSuffixes);
    const tenant = { ...stored, ...changes };
    await writeTenant(transaction, tenant);
    for (const event of eventsBetween(stored, tenant, origin)) await recordChange(transaction, event);
    return tenant;
  };
  // No row's lock could keep two tenants from taking the same suffix at once.
  return database.transaction(update, changes.dnsSuffixes && { lock: "dnsSuffixes" });
}

async function requireNoOverlap(transaction: Sql, tenantId: string, suffixes: string[]): Promise<void> {
  const overlap = await findOverlap(transaction, tenantId, suffixes);
  if (!overlap) return;
  throw new Refusal(
    "already_exists",
    `The DNS suffix ${overlap.wanted} overlaps ${overlap.held}, which the tenant ${overlap.holder} has. Withdraw that one first.`,
  );
}

function* eventsBetween(before: Tenant, after: Tenant, origin: Origin): Generator<NewEvent> {
  if (before.status !== after.status)
    yield auditEvent(origin, after.status === "suspended" ? "tenant.suspended" : "tenant.resumed", after);
  const [from, to] = [before.dnsSuffixes.join(","), after.dnsSuffixes.join(",")];
  if (from !== to) yield auditEvent(origin, "tenant.dns_suffixes_set", after, { from, to });
}
