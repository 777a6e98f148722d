package strictjson

import (
	"bytes"
	"encoding/json"
)

// scanner walks text that is known to be valid JSON.
type scanner struct {
	data []byte
	at   int
}

// peek returns the first byte of the next token. Commas and colons carry no
// meaning in valid JSON, so it passes over them.
func (s *scanner) peek() byte {
	for {
		switch c := s.data[s.at]; c {
		case ' ', '\t', '\r', '\n', ',', ':':
			s.at++
		default:
			return c
		}
	}
}

// more reports whether the present list or object goes on, and leaves it if not.
func (s *scanner) more() bool {
	if c := s.peek(); c == ']' || c == '}' {
		s.at++
		return false
	}
	return true
}

// skip returns the next value whole, and how deeply it nests.
func (s *scanner) skip() (value []byte, deepest int) {
	first, start := s.peek(), s.at
	switch first {
	case '"':
		s.skipString()
	case '[', '{':
		deepest = s.skipNest()
	default:
		if n := bytes.IndexAny(s.data[s.at:], ",]} \t\r\n"); n >= 0 {
			s.at += n
		} else {
			s.at = len(s.data)
		}
	}
	return s.data[start:s.at], deepest
}

func (s *scanner) skipString() {
	for s.at++; s.data[s.at] != '"'; s.at++ {
		if s.data[s.at] == '\\' {
			s.at++
		}
	}
	s.at++
}

func (s *scanner) skipNest() (deepest int) {
	for depth := 0; ; {
		switch s.data[s.at] {
		case '"':
			s.skipString()
			continue
		case '[', '{':
			depth++
			deepest = max(deepest, depth)
		case ']', '}':
			depth--
		}
		if s.at++; depth == 0 {
			return deepest
		}
	}
}

// text reads the next value, which is a string.
func (s *scanner) text() string {
	quoted, _ := s.skip()
	if bytes.IndexByte(quoted, '\\') < 0 {
		return string(quoted[1 : len(quoted)-1])
	}
	var text string
	_ = json.Unmarshal(quoted, &text) // a valid string cannot fail
	return text
}
