alter table signing_keys
  drop constraint signing_keys_purpose_check,
  add constraint signing_keys_purpose_check
    check (purpose in ('root', 'intermediate', 'session', 'token_es256', 'token_rs256', 'log'));

-- What each commit leaves for the sequencer: lines of "<log id> <entry>", under a MAC from the master key.
-- Rows live for a second, so none is compressed, and vacuum comes often and takes no exclusive lock.
create table log_outbox (
  id bigint generated always as identity primary key,
  created_at timestamptz not null default clock_timestamp(),
  mac bytea not null,
  lines text not null
) with (
  toast_tuple_target = 8160,
  autovacuum_vacuum_scale_factor = 0,
  autovacuum_vacuum_threshold = 1000,
  vacuum_truncate = false
);
alter table log_outbox alter lines set storage external;

-- One row. Reads of the outbox start at `floor`. It rises to `next_floor` once all transactions up to `next_floor_xid` have ended.
create table log_outbox_floor (
  singleton boolean primary key default true check (singleton),
  floor bigint not null default 0,
  next_floor bigint not null default 0,
  next_floor_xid bigint not null default 0
);

-- Outbox rows whose MAC was wrong. They were never signed.
create table log_outbox_refused (like log_outbox);

-- One row, written when the logs start.
create table log_state (
  singleton boolean primary key default true check (singleton),
  key_id uuid not null references signing_keys,
  -- The sequencer's commits are counted, so that a running replica notices a database that went back in time.
  pass bigint not null,
  published_pass bigint not null,
  -- The transaction that wrote this row. It differs from the row's xmin once a dump has been restored.
  written_by bigint not null,
  -- Why nothing is signed until the operator acts.
  halted text not null
);

-- A log has no row while it is empty. Its id is "deployment", "<tenant>/admin" or "<tenant>/activity".
create table logs (
  log_id text collate "C" primary key,
  size bigint not null,
  -- The hashes of the tree's largest whole subtrees, from the left.
  frontier bytea not null,
  checkpoint text not null,
  -- What readers get. It follows in a second commit, once the first is safe from a failover.
  published_size bigint not null default 0,
  published_checkpoint text,
  -- Entries before this one were pruned.
  first_index bigint not null default 0
);
create index logs_unpublished on logs (log_id) where published_size < size;

-- 256 entries, one a line, compressed with Brotli. The hash tiles of level 0 are computed from them.
create table log_bundles (
  log_id text collate "C" not null references logs on update cascade,
  bundle_index bigint not null,
  completed_at timestamptz not null,
  entries bytea not null,
  primary key (log_id, bundle_index)
);
alter table log_bundles alter entries set storage external;

-- The entries after the last whole bundle, in the pieces in which they came.
create table log_tails (
  log_id text collate "C" not null references logs on update cascade,
  first_index bigint not null,
  entries text not null,
  primary key (log_id, first_index)
);
alter table log_tails alter entries set storage external;

-- Hash tiles from level 1 up. They are never pruned.
create table log_tiles (
  log_id text collate "C" not null references logs on update cascade,
  level integer not null,
  tile_index bigint not null,
  hashes bytea not null,
  primary key (log_id, level, tile_index)
) with (autovacuum_vacuum_scale_factor = 0.01, toast.autovacuum_vacuum_scale_factor = 0.01);
alter table log_tiles alter hashes set storage external;
