-- A certificate's record holds its audit event too. These columns are null where the event is a row of audit_events,
-- as earlier versions wrote it.
alter table certificates
  add column event_id uuid,
  add column request_id uuid,
  add column key_bound boolean,
  add column identity_provenance text collate "C",
  add column dns_names text;
