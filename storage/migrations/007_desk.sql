-- The token of a driver's link, which opens one vehicle's day. Deleting a row revokes its link.
create table tripd.driver_links (
    token        text primary key,
    depot_id     text not null,
    service_date date not null,
    vehicle_id   text not null,
    unique (depot_id, service_date, vehicle_id)
);

-- How the search of a running job stands.
alter table tripd.runs add progress jsonb;
