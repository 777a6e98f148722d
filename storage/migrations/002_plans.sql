-- A version is written whole, in one transaction, and never changed.

create table tripd.plans (
    depot_id     text not null,
    service_date date not null,
    version      integer not null,
    status       text not null,
    cost         double precision not null,
    lower_bound  double precision,
    gap          double precision,
    request_id   text not null,
    created_at   timestamptz not null default clock_timestamp(),
    stops        integer not null,
    unassigned   integer not null,
    -- Every vehicle that this or an earlier version of the day has named.
    vehicles     text[] not null,
    plan         json not null,
    -- The depot, fleet and orders as they were planned.
    problem      json not null,
    primary key (depot_id, service_date, version)
);

create index on tripd.plans (service_date desc, depot_id, version desc);

create table tripd.stops (
    depot_id      text not null,
    service_date  date not null,
    version       integer not null,
    vehicle_id    text not null,
    trip_no       integer not null,
    stop_no       integer not null,
    order_id      text not null,
    load_start_at timestamptz not null,
    departure_at  timestamptz not null,
    arrival_at    timestamptz not null,
    start_at      timestamptz not null,
    end_at        timestamptz not null,
    return_at     timestamptz not null,
    frozen        boolean not null,
    outcome       text,
    violations    jsonb,
    primary key (depot_id, service_date, version, order_id),
    foreign key (depot_id, service_date, version) references tripd.plans on delete cascade
);

create table tripd.unassigned (
    depot_id     text not null,
    service_date date not null,
    version      integer not null,
    order_id     text not null,
    reason       text not null,
    detail       text not null,
    foreign key (depot_id, service_date, version) references tripd.plans on delete cascade
);

create index on tripd.unassigned (depot_id, service_date, version);

create view tripd.current_plans as
select distinct on (depot_id, service_date)
       depot_id, service_date, version, status, cost, lower_bound, request_id, created_at, gap, stops, unassigned
from tripd.plans
order by depot_id desc, service_date desc, version desc;

create view tripd.current_stops as
select s.*
from tripd.current_plans
join tripd.stops s using (depot_id, service_date, version);

create view tripd.current_unassigned as
select u.*
from tripd.current_plans
join tripd.unassigned u using (depot_id, service_date, version);
