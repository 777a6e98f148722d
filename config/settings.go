package config

import (
	"strings"
	"time"
)

// Group is a set of settings that a command may depend on.
type Group string

// The groups.
const (
	DatabaseGroup Group = "Database"
	NATSGroup     Group = "NATS"
	RoadsGroup    Group = "Roads"
	GeocoderGroup Group = "Geocoder"
	daemonGroup   Group = "Daemon"
	// commonGroup belongs to every command that has settings.
	commonGroup Group = "General"
)

// Groups returns them all, as the daemon needs.
func Groups() []Group {
	return []Group{DatabaseGroup, NATSGroup, RoadsGroup, GeocoderGroup, daemonGroup}
}

// setting ties a name to a field of one Config.
type setting struct {
	key   string
	group Group
	value
	help string
}

const variablePrefix = "TRIPD_"

func (s *setting) variable() string { return variablePrefix + strings.ToUpper(s.key) }
func (s *setting) flag() string     { return strings.ReplaceAll(s.key, "_", "-") }

// settings is the one list from which the flags, the variables, the file's keys,
// the sample file and the manual's tables all come.
func (c *Config) settings() []setting {
	const shortest = 10 * time.Millisecond
	return []setting{
		{"log_level", commonGroup, choice(&c.Log.Level, "debug", "info", "warn", "error"), "least level to log: debug, info, warn or error"},
		{"log_format", commonGroup, choice(&c.Log.Format, "auto", "console", "json"), "console, json, or auto: console on a terminal and json elsewhere"},

		{"database_url", DatabaseGroup, address(&c.DatabaseURL, checkPostgresURL), "Postgres 14 or later; unset means the embedded cluster"},
		{"data_dir", DatabaseGroup, text(&c.DataDir), "where the embedded servers keep their data; unset means $XDG_DATA_HOME/tripd or ~/.local/share/tripd"},

		{"nats_url", NATSGroup, address(&c.NATS.URL, checkNATSURL), "NATS servers with JetStream, separated by commas; unset means the embedded server"},
		{"subject_prefix", NATSGroup, textual(kindText, &c.NATS.Prefix, checkPrefix), "what every NATS subject begins with"},
		{"nats_replicas", NATSGroup, integer(&c.NATS.Replicas, 1, 5), "copies that a NATS cluster keeps of each stream that tripd creates"},
		{"nats_max_bytes", NATSGroup, sizeOrAuto(&c.NATS.MaxBytes, 64<<10, 64<<40), "size of each of the two streams; auto fits them to the NATS account's limits, if it has any"},
		{"nats_user", NATSGroup, text(&c.NATS.User), "user name for NATS"},
		{"nats_password", NATSGroup, secret(&c.NATS.Password), "password of nats_user"},
		{"nats_token", NATSGroup, secret(&c.NATS.Token), "token for NATS"},
		{"nats_credentials", NATSGroup, text(&c.NATS.Credentials), "path of a NATS .creds file"},
		{"nats_tls_ca", NATSGroup, text(&c.NATS.CA), "path of the PEM certificates that vouch for the NATS server"},
		{"nats_tls_cert", NATSGroup, text(&c.NATS.Cert), "path of the PEM client certificate for NATS"},
		{"nats_tls_key", NATSGroup, text(&c.NATS.Key), "path of the PEM key of nats_tls_cert"},

		{"osrm_url", RoadsGroup, address(&c.Roads.OSRMURL, checkHTTPURL), "OSRM server for the legs that a problem does not list"},
		{"osrm_profile", RoadsGroup, textual(kindText, &c.Roads.OSRMProfile, checkWord), "profile name in OSRM's URLs; osrm-routed ignores it, and serves the profile that its map was built with"},
		{"osrm_timeout", RoadsGroup, duration(&c.Roads.OSRMTimeout, shortest, time.Hour), "time allowed for one OSRM request"},
		{"osrm_interval", RoadsGroup, duration(&c.Roads.OSRMInterval, 0, time.Minute), "least time between two OSRM requests; public servers ask for 1s"},
		{"osrm_max_snap", RoadsGroup, number(&c.Roads.OSRMMaxSnap, 1, 1e8), "metres that a place may lie from the nearest road"},
		{"valhalla_url", RoadsGroup, address(&c.Roads.ValhallaURL, checkHTTPURL), "Valhalla server, in place of OSRM"},
		{"valhalla_costing", RoadsGroup, choice(&c.Roads.ValhallaCosting, "car", "truck", "bicycle"), "what Valhalla finds roads for: car, truck or bicycle"},
		{"valhalla_timeout", RoadsGroup, duration(&c.Roads.ValhallaTimeout, shortest, time.Hour), "time allowed for one Valhalla request"},
		{"valhalla_interval", RoadsGroup, duration(&c.Roads.ValhallaInterval, 0, time.Minute), "least time between two Valhalla requests; public servers ask for 1s"},
		{"valhalla_max_snap", RoadsGroup, number(&c.Roads.ValhallaMaxSnap, 1, 1e8), "metres that a place may lie from the nearest of Valhalla's roads"},
		{"speed", RoadsGroup, number(&c.Roads.Speed, 0.1, 1000), "km/h of the straight-line estimate"},
		{"detour", RoadsGroup, number(&c.Roads.Detour, 1, 10), "road distance over straight-line distance, in the estimate"},

		{"geocoder_url", GeocoderGroup, address(&c.Geocoder.URL, checkHTTPURL), "Nominatim-compatible server that is sent the addresses of orders without coordinates"},
		{"geocoder_interval", GeocoderGroup, duration(&c.Geocoder.Interval, 0, time.Minute), "least time between two requests to the geocoder; 0s suits a server of your own"},

		{"http_addr", daemonGroup, textual(kindText, &c.HTTP.Addr, checkListenAddr), "host:port of the page, the API, health and metrics"},
		{"http_token", daemonGroup, secret(&c.HTTP.Token), "token that HTTP clients must show; required unless http_addr is loopback"},
		{"http_write", daemonGroup, boolean(&c.HTTP.Write), "let the page, the drivers' phones and the HTTP API change things"},
		{"http_public_url", daemonGroup, address(&c.HTTP.PublicURL, checkHTTPURL), "the page's address in drivers' links; unset means the one that the dispatcher's browser uses"},
		{"http_solves", daemonGroup, integer(&c.HTTP.Solves, 1, 1024), "what-if solves that one daemon runs at once"},
		{"map_tiles_url", daemonGroup, address(&c.Map.TilesURL, checkTilesURL), "street tiles under the page's map, such as https://host/{z}/{x}/{y}.png; browsers fetch them"},
		{"map_tiles_attribution", daemonGroup, text(&c.Map.TilesAttribution), "credit shown under a map that has tiles"},
		{"workers", daemonGroup, integer(&c.Jobs.Workers, 1, 1024), "requests that one daemon plans at once"},
		{"threads", daemonGroup, integer(&c.Solver.Threads, 0, 1024), "threads of one solve; 0 lets tripd choose"},
		{"method", daemonGroup, choice(&c.Solver.Method, "auto", "exact", "paper", "heuristic"), "auto, exact, paper or heuristic"},
		{"gap", daemonGroup, number(&c.Solver.Gap, 0, 1), "stop once at most this share of the cost could still be saved"},
		{"time_limit", daemonGroup, duration(&c.Solver.TimeLimit, shortest, day), "time to plan a request that names no limit"},
		{"max_time_limit", daemonGroup, duration(&c.Solver.MaxTimeLimit, shortest, day), "longest limit that a request may name"},
		{"nightly_time_limit", daemonGroup, duration(&c.Solver.NightlyTimeLimit, shortest, day), "time for a nightly plan"},
		{"replan_time_limit", daemonGroup, duration(&c.Replan.TimeLimit, shortest, day), "time for a replan after an event"},
		{"memory_limit", daemonGroup, size(&c.Solver.MemoryLimit, 16<<20, 64<<40), "memory that one solve may use"},
		{"notice", daemonGroup, duration(&c.Replan.Notice, 0, day), "a replan also freezes the trips that load within this time"},
		{"move_price", daemonGroup, number(&c.Replan.MovePrice, 0, 1e6), "what a replan charges for moving an order to another vehicle, in the unit of the costs"},
		{"shift_price", daemonGroup, number(&c.Replan.ShiftPrice, 0, 1e6), "what a replan charges for each hour by which it moves a planned service, in the unit of the costs"},
		{"lead_time", daemonGroup, duration(&c.Replan.LeadTime, 0, day), "the warning that a driver gets before a trip that loads sooner than they were told"},
		{"lease", daemonGroup, duration(&c.Jobs.Lease, 100*time.Millisecond, time.Hour), "how long a silent worker keeps its job before another takes it"},
		{"max_attempts", daemonGroup, integer(&c.Jobs.MaxAttempts, 1, 1000), "tries at a job before it fails for good"},
		{"retry_backoff", daemonGroup, duration(&c.Jobs.RetryBackoff, time.Millisecond, time.Hour), "wait after a job's first failure; it doubles with each one"},
		{"shutdown_grace", daemonGroup, duration(&c.Jobs.ShutdownGrace, shortest, time.Hour), "time that a stopping daemon has to store its best plans"},
		{"retention", daemonGroup, duration(&c.Retention, 0, 36500*day), "age at which superseded plan versions are deleted; 0s keeps them all"},
		{"orders_query", daemonGroup, text(&c.Orders.Query), "SQL that stands in for tripd.orders; $1 is the depot and $2 the date"},
		{"orders_database_url", daemonGroup, address(&c.Orders.DatabaseURL, checkPostgresURL), "Postgres on which orders_query runs; unset means tripd's own"},
		{"sink_database_url", daemonGroup, address(&c.Sink.DatabaseURL, checkPostgresURL), "Postgres that receives each version's stops"},
		{"sink_table", daemonGroup, textual(kindText, &c.Sink.Table, checkTable), "table, or schema.table, that receives them"},
	}
}
