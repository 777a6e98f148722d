// Package client asks a daemon for plans over NATS, and collects the answers.
package client

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"sync"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

// Client is a connection to NATS.
type Client struct {
	js     jetstream.JetStream
	prefix message.Prefix
	// sent holds the digest of the last message under each [sentKey].
	sent sync.Map
}

type sentKey struct {
	day storage.Day
	id  string
}

// Connect dials NATS. It fails at once if no server answers, but later outlasts
// any outage.
func Connect(settings config.NATS) (*Client, error) {
	conn, err := settings.Connect(nats.Name("tripd client"), nats.MaxReconnects(-1))
	if err != nil {
		return nil, fmt.Errorf("NATS at %s: %w", settings.URL, err)
	}
	js, err := jetstream.New(conn)
	if err != nil {
		conn.Close()
		return nil, err
	}
	return &Client{js: js, prefix: message.Prefix(settings.Prefix)}, nil
}

// On returns a client on a connection that stays its caller's.
func On(js jetstream.JetStream, prefix message.Prefix) *Client {
	return &Client{js: js, prefix: prefix}
}

// Close ends the connection.
func (c *Client) Close() { c.js.Conn().Close() }

// NewID returns an id that no request or event has had.
func NewID() string { return rand.Text() }

// Plan sends a request and waits for its answer; see [Client.Wait].
func (c *Client) Plan(ctx context.Context, r message.Request) (*Answer, error) {
	if err := c.Request(ctx, r); err != nil {
		return nil, err
	}
	return c.Wait(ctx, r.Day(), r.ID)
}

// Request returns once JetStream has stored the request.
func (c *Client) Request(ctx context.Context, r message.Request) error {
	c.sent.Store(sentKey{r.Day(), r.ID}, r.Digest())
	return c.send(ctx, c.prefix.Request(), &r)
}

// Event returns once JetStream has stored the event.
func (c *Client) Event(ctx context.Context, e message.Event) error {
	c.sent.Store(sentKey{e.Day(), e.ID}, e.Digest())
	return c.send(ctx, c.prefix.Event(), &e)
}

func (c *Client) send(ctx context.Context, subject string, m interface{ Validate() error }) error {
	if err := m.Validate(); err != nil {
		return err
	}
	body, err := json.Marshal(m)
	if err != nil {
		return &model.InputError{Cause: err.Error()}
	}
	return c.publish(ctx, subject, body)
}
