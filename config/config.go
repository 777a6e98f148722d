// Package config holds tripd's settings, with their defaults and validation.
//
// Each setting has one name in three spellings: data_dir in tripd.toml,
// TRIPD_DATA_DIR in the environment and --data-dir as a flag. A flag wins over a
// variable, and a variable over the file.
package config

import (
	"runtime"
	"time"

	"github.com/tripd/tripd/internal/roads/geocode"
	"github.com/tripd/tripd/internal/roads/travel"
	"github.com/tripd/tripd/model"
)

// Config is every setting. docs/configuration.md describes each.
type Config struct {
	// DatabaseURL names a real Postgres. Empty means the embedded one.
	DatabaseURL URL
	// DataDir holds the embedded servers' data. Empty means the user's own
	// data directory; see [Config.DataPath].
	DataDir  string
	NATS     NATS
	HTTP     HTTP
	Solver   Solver
	Replan   Replan
	Jobs     Jobs
	Roads    Roads
	Geocoder Geocoder
	Map      Map
	Orders   Orders
	Sink     Sink
	// Retention is how long a superseded plan version is kept; 0 is for ever.
	Retention time.Duration
	Log       Log
}

// HTTP is where the daemon serves its page, API, health and metrics.
type HTTP struct {
	Addr string
	// Token is required unless Addr is a loopback address.
	Token Secret
	// Write lets requests, events and imports in over HTTP, and so from the page.
	Write bool
	// PublicURL is where drivers' phones reach the page. If it is empty, their links
	// have the address that the dispatcher's browser uses.
	PublicURL URL
	// Solves is the most what-if solves at once.
	Solves int
}

// Solver bounds the daemon's solves.
type Solver struct {
	// Method is the name of an mtvrptw.Method.
	Method string
	// TimeLimit is for a request that names none; MaxTimeLimit is the most that
	// one may name.
	TimeLimit, MaxTimeLimit time.Duration
	NightlyTimeLimit        time.Duration
	Gap                     float64
	// Threads is for one solve; 0 leaves the choice to tripd.
	Threads int
	// MemoryLimit caps one solve's process, in bytes.
	MemoryLimit int64
}

// Replan governs plans made while a day is under way.
type Replan struct {
	TimeLimit time.Duration
	// Notice also freezes the trips that load this soon after the present.
	Notice time.Duration
	// MovePrice is what moving an order to another vehicle costs, in money.
	MovePrice float64
	// ShiftPrice is what moving a planned service by an hour costs, in money.
	ShiftPrice float64
	// LeadTime is the warning that a driver gets of a trip that loads sooner than they were told.
	LeadTime time.Duration
}

// Jobs governs how a daemon takes, holds and retries work.
type Jobs struct {
	Workers int
	// Lease is how long a silent worker keeps its depot-day.
	Lease       time.Duration
	MaxAttempts int
	// RetryBackoff is the wait after a first failure. It doubles with each one.
	RetryBackoff time.Duration
	// ShutdownGrace is how long a stopping daemon has to store its plans.
	ShutdownGrace time.Duration
}

// Roads says where legs come from when a problem does not list them.
type Roads struct {
	// OSRMURL is empty when there is no OSRM.
	OSRMURL     URL
	OSRMProfile string
	OSRMTimeout time.Duration
	// OSRMInterval is the least time between two requests to OSRM.
	OSRMInterval time.Duration
	// OSRMMaxSnap is how far a place may lie from a road, in metres.
	OSRMMaxSnap float64
	// ValhallaURL is empty when there is no Valhalla. It excludes OSRMURL.
	ValhallaURL URL
	// ValhallaCosting is car, truck or bicycle.
	ValhallaCosting string
	// These three are for Valhalla what their namesakes are for OSRM.
	ValhallaTimeout, ValhallaInterval time.Duration
	ValhallaMaxSnap                   float64
	// Speed, in km/h, and Detour shape the straight-line estimate.
	Speed, Detour float64
}

// Map is what lies under the trips on the daemon's page.
type Map struct {
	// TilesURL has {z}, {x} and {y} in it. It is empty for no street tiles.
	TilesURL         URL
	TilesAttribution string
}

// Orders replaces the table tripd.orders with the operator's own query.
type Orders struct {
	// Query takes the depot as $1 and the date as $2. Empty means tripd.orders.
	Query string
	// DatabaseURL is where Query runs. Empty means tripd's database.
	DatabaseURL URL
}

// Sink is a table in another Postgres that receives each version's stops.
type Sink struct {
	// DatabaseURL is empty when there is no sink.
	DatabaseURL URL
	// Table is a name, or a schema and a name joined by a dot.
	Table string
}

// Log shapes what goes to standard error.
type Log struct {
	// Level is debug, info, warn or error.
	Level string
	// Format is console, json, or auto: console on a terminal, else json.
	Format string
}

// Default returns the settings that hold when nothing is set.
func Default() *Config {
	return &Config{
		NATS: NATS{Prefix: "tripd", Replicas: 1},
		HTTP: HTTP{Addr: "127.0.0.1:8080", Solves: 2},
		Solver: Solver{
			Method:           "auto",
			TimeLimit:        30 * time.Second,
			MaxTimeLimit:     time.Hour,
			NightlyTimeLimit: 5 * time.Minute,
			MemoryLimit:      4 << 30,
		},
		Replan: Replan{TimeLimit: 500 * time.Millisecond, MovePrice: 1, ShiftPrice: 12, LeadTime: 5 * time.Minute},
		Jobs: Jobs{
			Workers:       runtime.GOMAXPROCS(0),
			Lease:         15 * time.Second,
			MaxAttempts:   5,
			RetryBackoff:  time.Second,
			ShutdownGrace: 10 * time.Second,
		},
		Roads: Roads{
			OSRMProfile: travel.DefaultProfile, OSRMTimeout: travel.DefaultTimeout, OSRMMaxSnap: travel.DefaultMaxSnap,
			ValhallaCosting: travel.DefaultCosting, ValhallaTimeout: travel.DefaultTimeout, ValhallaMaxSnap: travel.DefaultMaxSnap,
			Speed: model.DefaultSpeed, Detour: model.DefaultDetour,
		},
		Geocoder: Geocoder{Interval: geocode.DefaultInterval},
		Map:      Map{TilesAttribution: "© OpenStreetMap contributors"},
		Sink:     Sink{Table: "tripd_stops"},
		Log:      Log{Level: "info", Format: "auto"},
	}
}
