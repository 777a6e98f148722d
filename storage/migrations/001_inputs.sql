-- What users fill with plain SQL. The tables check no values: the planner does,
-- so that one bad row costs one order and never a whole load of them.
-- Clock columns are wall-clock times, as intervals from local midnight.

create table tripd.depots (
    id          text primary key,
    timezone    text not null,
    opens       interval not null,
    closes      interval not null,
    lat         double precision,
    lon         double precision,
    setup_s     double precision default 0,
    max_trip_s  double precision,
    plan_at     interval,
    location    text,
    require_all boolean default false,
    created_at  timestamptz not null default now()
);

create table tripd.vehicles (
    depot_id      text not null,
    id            text not null,
    capacity      jsonb default '{}',
    shift_start   interval,
    shift_end     interval,
    skills        text[] default '{}',
    max_trips     integer,
    fixed_cost    double precision default 0,
    cost_per_km   double precision default 1,
    cost_per_hour double precision default 0,
    active        boolean default true,
    primary key (depot_id, id)
);

create table tripd.orders (
    depot_id     text not null,
    service_date date not null,
    id           text not null,
    name         text,
    lat          double precision,
    lon          double precision,
    location     text,
    demand       jsonb default '{}',
    window_start timestamptz,
    window_end   timestamptz,
    more_windows tstzmultirange,
    service_s    double precision default 0,
    loading_s    double precision default 0,
    release_at   timestamptz,
    max_ride_s   double precision,
    skills       text[] default '{}',
    priority     integer default 1,
    cancelled    boolean default false,
    -- The order_added event that wrote the row, if one did.
    event_id     text,
    primary key (depot_id, service_date, id)
);

create table tripd.travel (
    depot_id      text not null,
    from_location text not null,
    to_location   text not null,
    duration_s    double precision,
    distance_m    double precision,
    primary key (depot_id, from_location, to_location)
);

-- OSRM's answers, one row for each place. It may be emptied at any time.
create table tripd.road_cache (
    key       text primary key,
    legs      bytea not null,
    stored_at timestamptz not null default now()
);

alter table tripd.road_cache alter legs set storage external;
