-- What a depot's users have said that the titles of their sheets mean, as with --column.
-- A title is in lower case, after "orders:" or "vehicles:".
create table tripd.sheet_columns (
    depot_id text not null,
    title    text not null,
    meaning  text not null,
    primary key (depot_id, title)
);
