-- A run is one request, event or nightly plan, from its arrival to the version
-- or the failure that answers it.
create table tripd.runs (
    id           bigint generated always as identity primary key,
    kind         text not null check (kind in ('request', 'event', 'nightly')),
    request_id   text not null,
    depot_id     text not null,
    -- Null for a message that could not be read.
    service_date date,
    -- Names the NATS message, so that one without an id fails only once too.
    message      text unique,
    time_limit   interval,
    state        text not null default 'queued' check (state in ('queued', 'running', 'done', 'failed')),
    -- Grows with every claim, and fences off the workers of earlier ones.
    claim        integer not null default 0,
    -- The claims that count against the limit: those that were not handed back.
    attempts     integer not null default 0,
    worker       text,
    lease_until  timestamptz,
    not_before   timestamptz not null default now(),
    received_at  timestamptz not null default now(),
    started_at   timestamptz,
    finished_at  timestamptz,
    version      integer,
    code         text,
    error        text,
    unique (depot_id, service_date, kind, request_id)
);

create unique index one_worker_a_day on tripd.runs (depot_id, service_date) where state = 'running';
create index on tripd.runs (id) where state = 'queued';
create index on tripd.runs (depot_id, finished_at) where kind = 'nightly' and state = 'done';

create table tripd.events (
    run_id       bigint primary key references tripd.runs on delete cascade,
    depot_id     text not null,
    service_date date not null,
    type         text not null,
    at           timestamptz not null,
    order_id     text,
    body         json not null,
    -- It named an unknown order or vehicle, so no plan heeds it.
    refused      boolean not null default false
);

create index on tripd.events (depot_id, service_date, order_id);

-- Messages that are committed and that NATS has yet to confirm.
create table tripd.outbox (
    id         bigint generated always as identity primary key,
    message_id uuid not null default gen_random_uuid(),
    subject    text not null,
    body       bytea not null,
    created_at timestamptz not null default clock_timestamp()
);

-- Versions that the sink has yet to confirm.
create table tripd.sink_outbox (
    depot_id     text not null,
    service_date date not null,
    version      integer not null,
    attempts     integer not null default 0,
    created_at   timestamptz not null default clock_timestamp(),
    primary key (depot_id, service_date, version),
    foreign key (depot_id, service_date, version) references tripd.plans on delete cascade
);
