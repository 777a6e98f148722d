package config

import (
	"github.com/nats-io/nats.go"
)

// NATS says how to reach the message server.
type NATS struct {
	// URL names real servers, separated by commas. Empty means the embedded one.
	URL URL
	// Prefix begins every subject. It may hold dots.
	Prefix string
	// Replicas is the number of copies that JetStream keeps of a new stream.
	Replicas int
	// MaxBytes is the size of each stream; 0 fits them to the account's limits.
	MaxBytes int64

	User            string
	Password, Token Secret
	// Credentials, CA, Cert and Key are paths of files.
	Credentials, CA, Cert, Key string
}

// Connect dials the server with the configured credentials and TLS files,
// followed by the caller's own options.
func (n *NATS) Connect(more ...nats.Option) (*nats.Conn, error) {
	var options []nats.Option
	if n.User != "" {
		options = append(options, nats.UserInfo(n.User, string(n.Password)))
	}
	if n.Token != "" {
		options = append(options, nats.Token(string(n.Token)))
	}
	if n.Credentials != "" {
		options = append(options, nats.UserCredentials(n.Credentials))
	}
	if n.CA != "" {
		options = append(options, nats.RootCAs(n.CA))
	}
	if n.Cert != "" {
		options = append(options, nats.ClientCert(n.Cert, n.Key))
	}
	return nats.Connect(string(n.URL), append(options, more...)...)
}
