package geocode

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/tripd/tripd/model"
)

// Cache keeps the geocoder's answers between days, as bytes by key.
type Cache interface {
	Load(ctx context.Context, keys []string) (map[string][]byte, error)
	Store(ctx context.Context, entries map[string][]byte) error
}

// missLife is how long an answer without a sure place is kept. Maps gain addresses.
const missLife = 24 * time.Hour

// answer is an entry of the cache. It holds the matches and not the verdict on them.
type answer struct {
	Asked   time.Time `json:"asked"`
	Matches []match   `json:"matches"`
}

// session looks up the addresses of one day, each at most once.
type session struct {
	*nominatim
	cache Cache
	found map[string]finding
	// outage is the server's first failure. After it, only the cache is read.
	outage error
}

func newSession(s Settings, cache Cache, depot *model.Position) (*session, error) {
	server, err := newNominatim(s, depot)
	return &session{nominatim: server, cache: cache, found: map[string]finding{}}, err
}

func (s *session) find(ctx context.Context, address string) (found finding, err error) {
	key := fmt.Sprintf("address %x", sha256.Sum256(fmt.Appendf(nil, "%q %q %q", s.name, s.viewbox(), strings.Join(tokens(address), " "))))
	found, ok := s.found[key]
	if !ok {
		found, err = s.lookUp(ctx, key, address)
		s.found[key] = found
	}
	return found, err
}

func (s *session) lookUp(ctx context.Context, key, address string) (finding, error) {
	if s.cache != nil {
		entries, err := s.cache.Load(ctx, []string{key})
		if err != nil {
			return finding{}, err
		}
		var kept answer
		if json.Unmarshal(entries[key], &kept) == nil {
			if found := judge(address, kept.Matches, s.depot); found.why == "" || time.Since(kept.Asked) < missLife {
				return found, nil
			}
		}
	}
	fresh := answer{Asked: time.Now()}
	if s.outage == nil {
		fresh.Matches, s.outage = s.search(ctx, address)
	}
	if s.outage != nil {
		return finding{why: s.outage.Error()}, context.Cause(ctx)
	}
	found := judge(address, fresh.Matches, s.depot)
	entry, err := json.Marshal(fresh)
	if err != nil || s.cache == nil {
		return found, err
	}
	// Each answer is stored at once, so that a long list gets further at every try.
	return found, s.cache.Store(ctx, map[string][]byte{key: entry})
}
