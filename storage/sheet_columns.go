package storage

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// SheetColumns returns what the depot's users have said that the titles of their sheets mean.
func (s *Store) SheetColumns(ctx context.Context, depot string) (map[string]string, error) {
	meanings := map[string]string{}
	var title, meaning string
	rows, _ := s.db.Query(ctx, `select title, meaning from tripd.sheet_columns where depot_id = $1`, depot)
	_, err := pgx.ForEachRow(rows, []any{&title, &meaning}, func() error {
		meanings[title] = meaning
		return nil
	})
	return meanings, err
}

const columnTable = "sheet_columns"

// columnLoad keeps the meanings in the transaction of the rows that were read by them.
type columnLoad struct {
	depot    string
	meanings map[string]string
}

func (l columnLoad) store(ctx context.Context, tx pgx.Tx, _ ImportOptions) (c Change, err error) {
	c.Table = columnTable
	for title, meaning := range l.meanings {
		if meaning == "" {
			_, err = tx.Exec(ctx, `delete from tripd.sheet_columns where (depot_id, title) = ($1, $2)`, l.depot, title)
		} else {
			_, err = tx.Exec(ctx, `
				insert into tripd.sheet_columns (depot_id, title, meaning) values ($1, $2, $3)
				on conflict (depot_id, title) do update set meaning = excluded.meaning`, l.depot, title, meaning)
		}
		if err != nil {
			return c, err
		}
	}
	return c, nil
}
