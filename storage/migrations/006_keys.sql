-- Logical replication can publish a delete only from a table that has a key.
alter table tripd.unassigned add primary key (depot_id, service_date, version, order_id);

-- A plain dump loads its tables by name. In a schema that exists already, events would come
-- before their runs and be refused, so a trigger takes the place of the foreign key.
alter table tripd.events drop constraint events_run_id_fkey;

create function tripd.delete_events() returns trigger
language plpgsql security definer set search_path = pg_catalog, pg_temp as $$
begin
    delete from tripd.events where run_id in (select id from gone);
    return null;
end $$;

create trigger deleted after delete on tripd.runs referencing old table as gone execute function tripd.delete_events();
