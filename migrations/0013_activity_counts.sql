-- The last day's credentials and refusals by half hour, which maintenance counts from the records.
create table activity_counts (
  tenant_id text collate "C" not null,
  period_start timestamptz not null,
  action text collate "C" not null,
  -- Empty unless the action is a refusal.
  cause text collate "C" not null,
  count bigint not null,
  primary key (tenant_id, period_start, action, cause)
);

-- One row. The records before this time are in activity_counts, and no later one is.
create table activity_counted (
  singleton boolean primary key default true check (singleton),
  counted_until timestamptz not null
);
insert into activity_counted (counted_until) values ('epoch');
