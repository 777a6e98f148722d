package heuristic

// A set holds small integers. Changing it and drawing from it take constant time.
type set[T ~int32] struct {
	members []T
	// position is one more than each value's position among the members, or 0.
	// Sets that can never hold the same value may share it.
	position []int32
}

func newSet[T ~int32](limit int) set[T] {
	return set[T]{members: make([]T, 0, limit), position: make([]int32, limit)}
}

func (s *set[T]) has(v T) bool { return s.position[v] != 0 }

// put makes v a member or not.
func (s *set[T]) put(v T, member bool) {
	switch at := s.position[v]; {
	case member && at == 0:
		s.members = append(s.members, v)
		s.position[v] = int32(len(s.members))
	case !member && at != 0:
		last := s.members[len(s.members)-1]
		s.members[at-1], s.position[last] = last, at
		s.members, s.position[v] = s.members[:len(s.members)-1], 0
	}
}

func (s *set[T]) clear() {
	for _, v := range s.members {
		s.position[v] = 0
	}
	s.members = s.members[:0]
}
