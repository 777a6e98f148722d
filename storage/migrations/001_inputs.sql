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

-- A value that changes with every transaction that touches a depot's travel
-- rows, so that a daemon need not read a million of them for each replan.
create table tripd.travel_revisions (
    depot_id text primary key,
    revision text not null
);

-- It runs with its owner's rights, so that loading travel needs no others.
create function tripd.note_travel() returns trigger
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
begin
    if tg_op = 'TRUNCATE' then
        delete from tripd.travel_revisions;
    else
        insert into tripd.travel_revisions as r
        select distinct depot_id, concat(pg_current_xact_id(), ' ', extract(epoch from now())) from changed order by 1
        on conflict (depot_id) do update set revision = excluded.revision where r.revision <> excluded.revision;
    end if;
    return null;
end $$;

create trigger inserted after insert on tripd.travel referencing new table as changed execute function tripd.note_travel();
create trigger updated_from after update on tripd.travel referencing old table as changed execute function tripd.note_travel();
create trigger updated_to after update on tripd.travel referencing new table as changed execute function tripd.note_travel();
create trigger deleted after delete on tripd.travel referencing old table as changed execute function tripd.note_travel();
create trigger truncated after truncate on tripd.travel execute function tripd.note_travel();
