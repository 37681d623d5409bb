// What a database is, as far as vouchd depends on it. Start-up and `vouchd doctor` judge it alike.
import { type Finding, failed, passed, warned } from "../common/finding.js";
import type { Sql } from "./connection.js";

export interface DatabaseFacts {
  version: string;
  role: string;
  /** Null when `search_path` names no schema that exists and may be used. */
  schema: string | null;
  mayCreate: boolean;
  /** Of vouchd's tables, those that this role cannot alter. */
  foreignTables: number;
  encoding: string;
  dateStyle: string;
  standby: boolean;
  readOnly: boolean;
  /** Of `fsync` and `synchronous_commit`, those that are off, or that do not wait for a standby that is named. */
  durabilityOff: string;
  pooled: boolean;
}

export async function inspectDatabase(sql: Sql): Promise<DatabaseFacts> {
  const rows = await sql<[DatabaseFacts & { pid: number }]>`
    select current_setting('server_version') as version, quote_ident(current_user) as role,
      quote_ident(current_schema()) as schema,
      coalesce(has_schema_privilege(current_schema(), 'create'), false) as may_create,
      (select count(*)::int from pg_class where not pg_has_role(relowner, 'usage') and oid in (
        to_regclass('schema_migrations'), to_regclass('tenants'), to_regclass('certificates'))) as foreign_tables,
      current_setting('server_encoding') as encoding, current_setting('DateStyle') as date_style,
      pg_is_in_recovery() as standby, current_setting('transaction_read_only') = 'on' as read_only,
      (select coalesce(string_agg(name, ' and '), '') from pg_settings
        where name in ('fsync', 'synchronous_commit') and setting = 'off'
          or name = 'synchronous_commit' and setting = 'local' and current_setting('synchronous_standby_names') <> ''
      ) as durability_off,
      pg_backend_pid() as pid`;
  // A pooler makes up the process id that it tells its client.
  return { ...rows[0], pooled: rows.state.pid !== rows[0].pid };
}

export interface Standbys {
  /** How many a commit waits for. */
  required: number;
  /** Of each that is connected. Without pg_monitor, a role sees only null. */
  states: (string | null)[];
}

/** Nothing if commits wait for none. */
export async function inspectStandbys(sql: Sql): Promise<Standbys | undefined> {
  const [{ names, waits }] = await sql<[{ names: string; waits: boolean }]>`
    select current_setting('synchronous_standby_names') as names,
      current_setting('synchronous_commit') not in ('off', 'local') as waits`;
  if (!names || !waits) return undefined;
  const required = Number(/^\s*(?:first|any)?\s*(\d+)\s*\(/i.exec(names)?.[1] ?? 1);
  return { required, states: (await sql`select sync_state from pg_stat_replication`.values()).flat() };
}

export function judgeDatabase(facts: DatabaseFacts): Finding[] {
  return [judgeRole(facts), judgeRights(facts), judgeSettings(facts)];
}

function judgeRole({ standby, readOnly }: DatabaseFacts): Finding {
  if (standby) return failed("primary", "The server is a standby.", "Point DATABASE_URL at the primary.");
  const fix = "Point DATABASE_URL at the current primary. If this is it, turn default_transaction_read_only off.";
  if (readOnly) return failed("primary", "The server takes no writes. A failover may have fenced it.", fix);
  return passed("primary", "The server takes writes.");
}

function judgeRights({ role, schema, mayCreate, foreignTables }: DatabaseFacts): Finding {
  if (!schema) {
    const fix = `Run: GRANT USAGE, CREATE ON SCHEMA public TO ${role}; After a pg_dump through a pooler, restart the pooler.`;
    return failed("rights", `The search_path of ${role} has no schema that it may use.`, fix);
  }
  if (!mayCreate) {
    const fix = `As the database's owner, run: GRANT CREATE ON SCHEMA ${schema} TO ${role};`;
    return failed("rights", `The role ${role} may not create tables in the schema ${schema}.`, fix);
  }
  if (foreignTables > 0) {
    const fix = `Make ${role} their owner with ALTER TABLE, or restore as ${role} with --no-owner.`;
    return failed("rights", "Another role owns vouchd's tables, so partitions cannot be added.", fix);
  }
  return passed("rights", `The role ${role} may create and alter tables in the schema ${schema}.`);
}

function judgeSettings({ encoding, dateStyle, durabilityOff }: DatabaseFacts): Finding {
  const check = "database settings";
  if (encoding !== "UTF8")
    return failed(check, `The encoding is ${encoding}.`, "Create a database with the encoding UTF8.");
  if (!dateStyle.startsWith("ISO")) {
    const fix = "Take DateStyle out of DATABASE_URL, or set it to ISO for vouchd's role.";
    return failed(check, `DateStyle is ${dateStyle}, in which day and month can be confused.`, fix);
  }
  if (durabilityOff) {
    const risk = `A Postgres durability setting is off (${durabilityOff}): a crash or a failover can lose the records of issued credentials.`;
    return warned(check, risk, "Turn it on.");
  }
  return passed(check, "UTF8, with durable commits.");
}
