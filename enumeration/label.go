package enumeration

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/internal/solver/segment"
	"github.com/tripd/tripd/model"
)

// label is a path from the depot, or the structure that closes one.
type label struct {
	trail
	// set is a hash of the orders visited.
	set      uint64
	distance model.Distance
	segment.Timing
}

// dominates assumes that both labels serve the same orders and end at the same
// node. They then have the same loading time and release, so whatever
// completes m within the windows completes l too, no longer and within the same stretch of time.
// Time is not priced here: a path that is quicker so far may wait later on.
func (l *label) dominates(m *label) bool {
	return l.distance <= m.distance && l.Dominates(m.Timing)
}

// mix spreads a node's number over 64 bits (SplitMix64's finaliser). A set's
// hash is the exclusive or of its members'.
func mix(node instance.Node) uint64 {
	x := (uint64(node) + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// frontier is a hash table that keeps the non-dominated labels of each set and
// last node.
type frontier struct {
	labels []label
	// heads and next chain the live labels, counted from 1.
	heads, next []int32
	live        int
}

const unlinked = -1

func (f *frontier) slot(l *label) *int32 {
	return &f.heads[(l.set+uint64(l.last)*0x9e3779b97f4a7c15)&uint64(len(f.heads)-1)]
}

// add keeps l unless it is dominated. Hashes can collide, and a label does not hold
// its loads or its ride back, so replaces has the last word.
func (f *frontier) add(l *label, replaces func(l, m *label) bool) {
	if f.live >= len(f.heads)/2 {
		f.grow()
	}
	head := f.slot(l)
	for link := head; *link != 0; {
		i := *link - 1
		if rival := &f.labels[i]; rival.set == l.set && rival.last == l.last {
			if rival.dominates(l) && replaces(rival, l) {
				return
			}
			if l.dominates(rival) && replaces(l, rival) {
				*link, f.next[i] = f.next[i], unlinked
				f.live--
				continue
			}
		}
		link = &f.next[i]
	}
	f.labels, f.next = append(f.labels, *l), append(f.next, *head)
	*head = int32(len(f.labels))
	f.live++
}

// grow also sheds the dominated labels.
func (f *frontier) grow() {
	const smallest = 256
	f.labels = f.appendLive(f.labels[:0])
	f.heads, f.next = make([]int32, max(smallest, 4*len(f.heads))), f.next[:len(f.labels)]
	for i := range f.labels {
		head := f.slot(&f.labels[i])
		f.next[i], *head = *head, int32(i+1)
	}
}

func (f *frontier) appendLive(to []label) []label {
	to = slices.Grow(to, f.live)
	for i := range f.labels {
		if f.next[i] != unlinked {
			to = append(to, f.labels[i])
		}
	}
	return to
}
