package config

import (
	"errors"
	"net"
	"net/netip"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/tripd/tripd/model"
)

// conflicts lists what is wrong with a group's settings taken together.
func (c *Config) conflicts(g Group) []error {
	var faults []error
	refuse := func(wrong bool, key, cause string) {
		if wrong {
			faults = append(faults, &model.InputError{Where: "settings", Field: key, Cause: cause})
		}
	}
	switch n := &c.NATS; g {
	case NATSGroup:
		refuse(n.URL == "" && *n != NATS{Prefix: n.Prefix, Replicas: 1, MaxBytes: n.MaxBytes}, "nats_url",
			"is needed with NATS credentials, TLS files or replicas, which the embedded server does not use")
		refuse(n.Password != "" && n.User == "", "nats_password", "needs nats_user")
		refuse(n.Token != "" && n.User != "", "nats_token", "cannot be used together with nats_user")
		refuse((n.Cert == "") != (n.Key == ""), "nats_tls_cert", "and nats_tls_key must be set together")
		for _, file := range [][2]string{
			{"nats_credentials", n.Credentials}, {"nats_tls_ca", n.CA}, {"nats_tls_cert", n.Cert}, {"nats_tls_key", n.Key},
		} {
			if _, err := os.Stat(file[1]); file[1] != "" && err != nil {
				refuse(true, file[0], err.Error())
			}
		}
	case RoadsGroup:
		refuse(c.Roads.OSRMURL != "" && c.Roads.ValhallaURL != "", "valhalla_url", "cannot be used together with osrm_url")
		refuse(c.Roads.ValhallaURL == "" && c.Roads.ValhallaCosting != Default().Roads.ValhallaCosting, "valhalla_costing", "needs valhalla_url")
	case daemonGroup:
		refuse(c.HTTP.Token == "" && !isLoopback(c.HTTP.Addr), "http_addr "+strconv.Quote(c.HTTP.Addr),
			"other machines can reach this address, so set http_token (TRIPD_HTTP_TOKEN), or listen on 127.0.0.1")
		refuse(c.Solver.TimeLimit > c.Solver.MaxTimeLimit, "time_limit", "is longer than max_time_limit")
		refuse(c.Orders.DatabaseURL != "" && c.Orders.Query == "", "orders_database_url", "needs orders_query")
		refuse(c.Sink.DatabaseURL == "" && c.Sink != Default().Sink, "sink_table", "needs sink_database_url")
	}
	return faults
}

func isLoopback(addr string) bool {
	host, _, _ := net.SplitHostPort(addr)
	ip, err := netip.ParseAddr(host)
	return host == "localhost" || err == nil && ip.IsLoopback()
}

func checkListenAddr(text string) error {
	_, port, splitErr := net.SplitHostPort(text)
	if _, err := strconv.ParseUint(port, 10, 16); splitErr != nil || err != nil {
		return errors.New("must be host:port, such as 127.0.0.1:8080")
	}
	return nil
}

// The URL checks never pass a parser's error on, since it may quote a password.

func checkPostgresURL(text string) error {
	_, err := pgconn.ParseConfig(text)
	if missing, ok := errors.AsType[*os.PathError](err); ok {
		return missing
	}
	if err != nil {
		return errors.New("must be like postgres://user:password@host:5432/database, with special characters percent-encoded")
	}
	return nil
}

func checkNATSURL(text string) error {
	for server := range strings.SplitSeq(text, ",") {
		if server = strings.TrimSpace(server); !strings.Contains(server, "://") {
			server = "nats://" + server
		}
		if !hasScheme(server, "nats", "tls", "ws", "wss") {
			return errors.New("must be like nats://host:4222 or tls://host:4222, with special characters percent-encoded")
		}
	}
	return nil
}

func checkHTTPURL(text string) error {
	if !hasScheme(text, "http", "https") {
		return errors.New("must be like http://host:5000")
	}
	return nil
}

func hasScheme(text string, schemes ...string) bool {
	u, err := url.Parse(text)
	return err == nil && u.Host != "" && slices.Contains(schemes, u.Scheme)
}

var (
	checkWord   = matching(`^[\w-]+$`, "must be letters, digits, _ and -")
	checkPrefix = matching(`^[\w-]{1,64}(\.[\w-]{1,64}){0,7}$`, "must be words of letters, digits, _ and -, joined by dots")
	checkTable  = matching(`^([^.\x00]{1,63}\.)?[^.\x00]{1,63}$`, "must be table or schema.table")
)

func matching(pattern, cause string) func(string) error {
	return func(text string) error {
		if !regexp.MustCompile(pattern).MatchString(text) {
			return errors.New(cause)
		}
		return nil
	}
}
