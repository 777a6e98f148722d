-- The rules of a working day. Null is each rule's default, so stored rows mean what they did.
-- A user may already have added a column for the driver's text; tripd then reads theirs.

alter table tripd.depots
    add docks   integer,
    add traffic jsonb;

create table tripd.bases (
    depot_id text not null,
    id       text not null,
    lat      double precision,
    lon      double precision,
    location text,
    opens    interval,
    closes   interval,
    setup_s  double precision,
    docks    integer,
    primary key (depot_id, id)
);

alter table tripd.vehicles
    add base                  text,
    add if not exists driver  text,
    add max_stops             integer,
    add speed_factor          double precision,
    add breaks                jsonb,
    add idle_cost_per_hour    double precision,
    add max_duration_s        double precision,
    add max_distance_m        double precision,
    add preloaded             boolean,
    add returns               boolean;

-- Each column that is not null overrides the vehicle's for one day.
create table tripd.roster (
    depot_id           text not null,
    service_date       date not null,
    vehicle_id         text not null,
    capacity           jsonb,
    shift_start        interval,
    shift_end          interval,
    skills             text[],
    max_trips          integer,
    fixed_cost         double precision,
    cost_per_km        double precision,
    cost_per_hour      double precision,
    active             boolean,
    base               text,
    driver             text,
    max_stops          integer,
    speed_factor       double precision,
    breaks             jsonb,
    idle_cost_per_hour double precision,
    max_duration_s     double precision,
    max_distance_m     double precision,
    preloaded          boolean,
    returns            boolean,
    primary key (depot_id, service_date, vehicle_id)
);

alter table tripd.orders
    add pickup                jsonb,
    add max_ride_back_s       double precision,
    add setup_s               double precision,
    add vehicles              text[],
    add max_late_s            double precision,
    add late_cost_per_hour    double precision,
    add if not exists address text,
    add if not exists phone   text,
    add if not exists notes   text;

alter table tripd.stops
    add late_s  double precision not null default 0,
    add address text,
    add phone   text,
    add notes   text,
    add driver  text,
    add base    text;

create table tripd.breaks (
    depot_id     text not null,
    service_date date not null,
    version      integer not null,
    vehicle_id   text not null,
    break_no     integer not null,
    start_at     timestamptz not null,
    end_at       timestamptz not null,
    primary key (depot_id, service_date, version, vehicle_id, break_no),
    foreign key (depot_id, service_date, version) references tripd.plans on delete cascade
);

create or replace view tripd.current_stops as
select s.*
from tripd.current_plans
join tripd.stops s using (depot_id, service_date, version);

create view tripd.current_breaks as
select b.*
from tripd.current_plans
join tripd.breaks b using (depot_id, service_date, version);
