package pricing

import (
	"slices"

	"github.com/tripd/tripd/internal/solver/instance"
	"github.com/tripd/tripd/model"
)

// queue holds the paths that wait, by bucket and node. Its room is the most that each such line takes.
type queue struct {
	// paths holds the lines as linked lists. Position 0 ends a list, and free begins the unused.
	paths []path
	free  int32
	lines []line
	// busy lists, by bucket, the nodes whose lines are not empty.
	busy         [][]instance.Node
	nodes, room  int
	perTick      float64
	bucket, turn int
}

type line struct {
	first, length int32
	// worst is the greatest rank in a full line.
	worst float64
}

func (q *queue) reset(nodes instance.Node, longest, width model.Time, room int) {
	buckets := int(longest/width) + 2
	q.paths, q.lines = append(q.paths[:0], path{}), slices.Grow(q.lines[:0], buckets*int(nodes))[:buckets*int(nodes)]
	clear(q.lines)
	q.busy = slices.Grow(q.busy[:0], buckets)[:buckets]
	for b := range q.busy {
		q.busy[b] = q.busy[b][:0]
	}
	q.free, q.nodes, q.room, q.perTick, q.bucket, q.turn = 0, int(nodes), room, 1/float64(width), 0, 0
}

func (q *queue) lineOf(m *path) (*line, int) {
	b := max(q.bucket, min(int(float64(m.head.Duration)*q.perTick), len(q.busy)-1))
	return &q.lines[b*q.nodes+int(m.node)], b
}

func (q *queue) admits(m *path) bool {
	l, _ := q.lineOf(m)
	return int(l.length) < q.room || m.rank < l.worst
}

// push adds a path that is admitted, in a full line in place of the worst.
func (q *queue) push(m *path) {
	l, b := q.lineOf(m)
	at := l.first
	if int(l.length) < q.room {
		if at = q.free; at == 0 {
			at, q.paths = int32(len(q.paths)), append(q.paths, path{})
		}
		if q.free = q.paths[at].next; l.length == 0 {
			q.busy[b] = append(q.busy[b], m.node)
		}
		m.next, l.first, l.length = l.first, at, l.length+1
	} else {
		for q.paths[at].rank < l.worst {
			at = q.paths[at].next
		}
		m.next = q.paths[at].next
	}
	if q.paths[at] = *m; int(l.length) == q.room {
		l.worst = m.rank
		for at = l.first; at != 0; at = q.paths[at].next {
			l.worst = max(l.worst, q.paths[at].rank)
		}
	}
}

// pop empties the next line into batch, and reports whether there was one.
func (q *queue) pop(batch *[]path) bool {
	for q.turn == len(q.busy[q.bucket]) {
		if q.bucket+1 == len(q.busy) {
			return false
		}
		q.bucket, q.turn = q.bucket+1, 0
	}
	l := &q.lines[q.bucket*q.nodes+int(q.busy[q.bucket][q.turn])]
	q.turn++
	for *batch = (*batch)[:0]; l.first != 0; l.length-- {
		at := l.first
		*batch = append(*batch, q.paths[at])
		l.first, q.paths[at].next, q.free = q.paths[at].next, q.free, at
	}
	return true
}
