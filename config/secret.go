package config

import (
	"net/url"
	"strings"
)

const redacted = "[redacted]"

// Secret is a password or a token. Printed, logged or marshalled, it hides
// itself; convert it to a string to use it.
type Secret string

func (s Secret) String() string {
	if s == "" {
		return ""
	}
	return redacted
}

// MarshalText hides the secret from encoders.
func (s Secret) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// URL is a server's address, which may hold credentials. Printed, logged or
// marshalled, it shows only scheme, host and path; convert it to a string to
// use it.
type URL string

func (u URL) String() string {
	// A bare host:port has no place for credentials.
	if !strings.ContainsAny(string(u), "/@=?") {
		return string(u)
	}
	servers := strings.Split(string(u), ",")
	// A comma that does not start another URL may be part of a password.
	if len(servers) != strings.Count(string(u), "://") {
		servers = []string{string(u)}
	}
	for i, server := range servers {
		parsed, err := url.Parse(strings.TrimSpace(server))
		// An @ past the host means that a password held an unescaped / ? or #.
		if err != nil || parsed.Scheme == "" || parsed.Opaque != "" ||
			strings.Contains(parsed.Path+parsed.RawQuery+parsed.Fragment, "@") {
			return redacted
		}
		servers[i] = parsed.Scheme + "://" + parsed.Host + parsed.Path
	}
	return strings.Join(servers, ",")
}

// MarshalText hides the credentials from encoders.
func (u URL) MarshalText() ([]byte, error) { return []byte(u.String()), nil }
