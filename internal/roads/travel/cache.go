package travel

import (
	"context"
	"encoding/binary"
	"math"
	"time"
)

// Cache keeps a router's answers between days. To the cache an entry is opaque: a
// short ASCII key, and bytes that do not compress well. There is one entry for
// each place, of 24 bytes for each other place that it was measured against,
// and one for each leg that a map has drawn.
//
// Entries may be dropped at any time, and should be once they were last stored
// more than [CacheLife] ago. Of two concurrent stores, either may win.
type Cache interface {
	// Load returns the entries that exist among keys.
	Load(ctx context.Context, keys []string) (map[string][]byte, error)
	// Store adds or replaces entries.
	Store(ctx context.Context, entries map[string][]byte) error
}

// CacheLife is how long a cached leg is believed. Roads change.
const CacheLife = 90 * 24 * time.Hour

// offRoadLife is how long a place is believed to have no road near it. It is
// short, since the cure is often a larger map.
const offRoadLife = time.Hour

// entry is what is known of one place. Both legs between two places are kept
// in the entry of the one that came later, so a new place writes one entry and
// leaves the others alone.
type entry struct {
	// begun is when the oldest of its answers was given.
	begun time.Time
	// snap is the distance to the nearest road in metres, or +Inf.
	snap  float64
	pairs []byte
}

// pair is the two legs between an entry's place and another.
type pair struct {
	other     point
	out, back road
}

const (
	headerSize = 16
	pairSize   = 24
)

func (e *entry) encode() []byte {
	data := make([]byte, headerSize, headerSize+len(e.pairs))
	binary.LittleEndian.PutUint64(data, uint64(e.begun.Unix()))
	binary.LittleEndian.PutUint64(data[8:], math.Float64bits(e.snap))
	return append(data, e.pairs...)
}

// decodeEntry reports false for bytes that encode did not write.
func decodeEntry(data []byte) (entry, bool) {
	if len(data) < headerSize || (len(data)-headerSize)%pairSize != 0 {
		return entry{}, false
	}
	return entry{
		begun: time.Unix(int64(binary.LittleEndian.Uint64(data)), 0),
		snap:  math.Float64frombits(binary.LittleEndian.Uint64(data[8:])),
		pairs: data[headerSize:len(data):len(data)],
	}, true
}

func (e *entry) add(p pair) {
	for _, n := range [...]int32{p.other.lon, p.other.lat, p.out.seconds, p.out.centimetres, p.back.seconds, p.back.centimetres} {
		e.pairs = binary.LittleEndian.AppendUint32(e.pairs, uint32(n))
	}
}

// all yields the entry's pairs.
func (e *entry) all(yield func(pair) bool) {
	for data := e.pairs; len(data) > 0; data = data[pairSize:] {
		field := func(i int) int32 { return int32(binary.LittleEndian.Uint32(data[4*i:])) }
		if !yield(pair{point{field(0), field(1)}, road{field(2), field(3)}, road{field(4), field(5)}}) {
			return
		}
	}
}
