package message

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
)

// Digest stands for what a message says, however its JSON was spelt or spaced. It tells
// a message that is sent again from another one that reuses its id.
type Digest string

func digestOf(content []byte) Digest {
	const bytesKept = 12
	sum := sha256.Sum256(content)
	return Digest(hex.EncodeToString(sum[:bytesKept]))
}

// Digest leaves out the id and the day.
func (r *Request) Digest() Digest {
	limit, _ := r.Limit() // A request with a bad limit is refused for that.
	return digestOf(fmt.Append(nil, "request ", limit))
}

// Digest leaves out the day.
func (e *Event) Digest() Digest {
	event := e.Event
	event.At = event.At.UTC()
	content, _ := json.Marshal(event) // An event that is no JSON cannot be sent.
	return digestOf(content)
}
