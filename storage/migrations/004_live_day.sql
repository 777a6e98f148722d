-- What it takes to retract an event, to notice a reused id, and to say why a version was made.

-- A digest of the message's content. It is null for a run that has no message, or is older than this column.
alter table tripd.runs add digest text;

-- A message that reuses an id is recorded beside the run that has the id.
alter table tripd.runs drop constraint runs_depot_id_service_date_kind_request_id_key;
-- The index takes the constraint's name, so that loading an older dump cannot bring that back.
create unique index runs_depot_id_service_date_kind_request_id_key on tripd.runs (depot_id, service_date, kind, request_id)
where code is distinct from 'id_reused';
create index on tripd.runs (depot_id, service_date);

-- The row of tripd.orders that an order_added took the place of: JSON's null if there was none.
alter table tripd.events add replaced jsonb;
-- The id of the event that an event_retracted names.
alter table tripd.events add retracts text;

-- The order_cancelled event that set "cancelled". It stays if a user sets that back, and so shows that they did.
alter table tripd.orders add cancelled_by text;
update tripd.orders o set cancelled_by = (
    select r.request_id from tripd.events e join tripd.runs r on r.id = e.run_id
    where (e.depot_id, e.service_date, e.order_id, e.type) = (o.depot_id, o.service_date, o.id, 'order_cancelled')
    order by at desc limit 1)
where cancelled and (depot_id, service_date, id) in (select depot_id, service_date, order_id from tripd.events where type = 'order_cancelled');

alter table tripd.plans add cause text;
alter table tripd.stops add assumed boolean not null default false;

create or replace view tripd.current_plans as
select distinct on (depot_id, service_date)
       depot_id, service_date, version, status, cost, lower_bound, request_id, created_at, gap, stops, unassigned, cause
from tripd.plans
order by depot_id desc, service_date desc, version desc;

create or replace view tripd.current_stops as
select s.*
from tripd.current_plans
join tripd.stops s using (depot_id, service_date, version);
