package daemon

import (
	"context"
	"errors"
	"reflect"
	"slices"

	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// readUndo returns the plan that a retraction among the news goes back to: the last one
// before its event. It returns nil if other things than stop reports have happened
// since, as the plan has then moved on for good reasons.
func (s *snapshot) readUndo(ctx context.Context, store *storage.Store, news []string) (*model.Plan, error) {
	versionOf := map[string]int{}
	for _, e := range s.events {
		versionOf[e.ID] = e.Version
	}
	first := 0
	for _, e := range s.events {
		if heeded := versionOf[e.EventID]; e.Type == model.EventRetracted && slices.Contains(news, e.ID) && heeded > 0 && (first == 0 || heeded < first) {
			first = heeded
		}
	}
	movedOn := slices.ContainsFunc(model.Standing(s.allEvents()), func(e model.Event) bool {
		return versionOf[e.ID] >= first && e.Type != model.StopDone && e.Type != model.StopFailed && e.Type != model.EventRetracted
	})
	if first <= 1 || movedOn {
		return nil, nil
	}
	before, err := store.Version(ctx, s.Day, first-1)
	if errors.Is(err, storage.ErrNoPlan) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return before.Plan, nil
}

// editTakenBack returns the plan before the current one if the day's orders and fleet are
// again what they were for it: someone has edited them, and then thought better of it.
func (s *snapshot) editTakenBack(ctx context.Context, store *storage.Store, p *model.Problem) (*model.Plan, error) {
	same := func(other *model.Problem) bool {
		return reflect.DeepEqual(p.Orders, other.Orders) && reflect.DeepEqual(p.Vehicles, other.Vehicles)
	}
	onlyAnEdit := s.current != nil && s.current.Number > 1 && !slices.ContainsFunc(s.events, func(e storage.RecordedEvent) bool {
		return (e.Version == s.current.Number || !e.Heeded) && e.Type != model.OrdersChanged
	})
	if !onlyAnEdit || same(s.current.Problem) {
		return nil, nil
	}
	before, err := store.Version(ctx, s.Day, s.current.Number-1)
	if errors.Is(err, storage.ErrNoPlan) || err == nil && !same(before.Problem) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return before.Plan, nil
}
