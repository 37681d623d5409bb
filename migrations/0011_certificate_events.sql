-- A certificate's record holds its audit event too. These columns are null where the event is a row of audit_events,
-- as earlier versions wrote it.
alter table certificates
  add column provenance_id bigint,
  add column event_id uuid,
  add column request_id uuid,
  add column key_bound boolean,
  add column dns_names text;

-- An issuer's URL would be a fifth of each record. The id is the first 8 bytes of the provenance's SHA-256.
create table certificate_provenances (
  tenant_id text collate "C" not null,
  provenance_id bigint not null,
  identity_provenance text collate "C" not null,
  primary key (tenant_id, provenance_id)
);
