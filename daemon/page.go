package daemon

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/tripd/tripd/daemon/internal/web"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// pageSource shows the page what any daemon has stored or is solving.
type pageSource struct{ store *storage.Store }

func (p pageSource) Days(ctx context.Context, limit int) ([]web.Day, error) {
	running, err := p.store.Runs(ctx, storage.RunFilter{State: storage.Running})
	if err != nil {
		return nil, err
	}
	planned, err := p.store.Days(ctx, limit)
	if err != nil {
		return nil, err
	}
	zones, err := p.store.Timezones(ctx)
	if err != nil {
		return nil, err
	}
	solving := map[storage.Day]bool{}
	for _, run := range running {
		solving[storage.Day{Depot: run.Depot, Date: run.Date}] = true
	}
	var days []web.Day
	for _, s := range planned {
		days = append(days, web.Day{Depot: s.Depot, Date: string(s.Date), Current: new(pageVersion(s)), Solving: solving[s.Day]})
		delete(solving, s.Day)
	}
	for day := range solving {
		days = append(days, web.Day{Depot: day.Depot, Date: string(day.Date), Solving: true})
	}
	for i := range days {
		days[i].Timezone = zones[days[i].Depot]
	}
	slices.SortFunc(days, func(a, b web.Day) int { return cmp.Or(cmp.Compare(b.Date, a.Date), cmp.Compare(a.Depot, b.Depot)) })
	return days[:min(limit, len(days))], nil
}

func (p pageSource) Versions(ctx context.Context, depot, date string) ([]web.Version, error) {
	summaries, err := p.store.Versions(ctx, storage.Day{Depot: depot, Date: storage.Date(date)})
	versions := make([]web.Version, len(summaries))
	for i, s := range summaries {
		versions[i] = pageVersion(s)
	}
	return versions, err
}

func (p pageSource) Plan(ctx context.Context, depot, date string, version int) (*model.Problem, *model.Plan, error) {
	v, err := p.store.Version(ctx, storage.Day{Depot: depot, Date: storage.Date(date)}, version)
	if errors.Is(err, storage.ErrNoPlan) {
		return nil, nil, web.ErrNotFound
	}
	if err != nil {
		return nil, nil, err
	}
	return v.Problem, v.Plan, nil
}

func pageVersion(s storage.Summary) web.Version {
	return web.Version{
		Number: s.Number, Status: s.Status, Cost: s.Cost, Gap: s.Gap, Unassigned: s.Unassigned, RequestID: s.RequestID, CreatedAt: s.Created,
		Cause: s.Cause,
	}
}
