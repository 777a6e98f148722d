package config

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"github.com/tripd/tripd/model"
)

// load reads a file, then NAME=value variables and --flags, in a clean environment.
func load(t *testing.T, file string, words ...string) (*Config, error) {
	t.Helper()
	for _, entry := range os.Environ() {
		if name, _, _ := strings.Cut(entry, "="); strings.HasPrefix(name, variablePrefix) {
			t.Setenv(name, "")
		}
	}
	t.Chdir(t.TempDir())
	if err := os.WriteFile(fileName, []byte(file), 0o600); err != nil {
		t.Fatal(err)
	}
	var args []string
	for _, word := range words {
		if name, text, _ := strings.Cut(word, "="); strings.HasPrefix(name, variablePrefix) {
			t.Setenv(name, text)
		} else {
			args = append(args, word)
		}
	}
	flags := pflag.NewFlagSet("test", pflag.ContinueOnError)
	loader := Bind(flags, Groups()...)
	if err := flags.Parse(args); err != nil {
		t.Fatal(err)
	}
	return loader.Load()
}

func TestFlagsOverVariablesOverFile(t *testing.T) {
	got, err := load(t, `
		workers = 3
		threads = 3
		max_attempts = 3
		detour = 1.5
		memory_limit = "1.5 GiB"
		retention = "30d"
		nats_url = "nats://127.0.0.1:1"`,
		"TRIPD_THREADS=4", "TRIPD_MAX_ATTEMPTS=4", "TRIPD_WORKERS=", "--max-attempts=6", "--nats-url=")
	if err != nil {
		t.Fatal(err)
	}
	want := Default()
	want.Jobs.Workers, want.Solver.Threads, want.Jobs.MaxAttempts = 3, 4, 6
	want.Roads.Detour, want.Solver.MemoryLimit, want.Retention = 1.5, 3<<29, 30*24*time.Hour
	if *got != *want {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range []struct{ file, word, want string }{
		{`wokers = 2`, "", `tripd.toml: "wokers": no such setting; the nearest is workers`},
		{"[nats]\nurl = 'x'", "", "nats: must be one string or number"},
		{"\nworkers = = 2", "", "tripd.toml line 2"},
		{"workers = 0\nspeed = nan", "", "workers \"0\": must be a whole number from 1 to 1024"},
		{"workers = 0\nspeed = nan", "", "speed \"NaN\": must be a number"},
		{`lease = 30`, "", "must be a duration with its unit"},
		{"", "TRIPD_NOTICE=-5m", `TRIPD_NOTICE "-5m": must be from 0s to 1d`},
		{"", "TRIPD_MEMORY_LIMIT=512", "must be a size from 16MiB"},
		{"", "TRIPD_CONFIG=absent.toml", "absent.toml: no such file"},
		{"", "--subject-prefix=a.*", `--subject-prefix "a.*"`},
		{"", "--log-level=loud", "one of debug, info, warn, error"},
		{"", "--http-addr=8080", "must be host:port"},
		{"", "--http-addr=:8080", "set http_token"},
		{"", "--time-limit=2h", "longer than max_time_limit"},
		{"", "--nats-token=t", "nats_url: is needed"},
		{`nats_url = "127.0.0.1:1"`, "--nats-tls-ca=absent.pem", "nats_tls_ca: stat absent.pem"},
		{"", "--osrm-url=127.0.0.1:5000", "must be like http://"},
		{`osrm_url = "http://127.0.0.1:1"`, "--valhalla-url=http://127.0.0.1:2", "cannot be used together with osrm_url"},
		{"", "--map-tiles-url=https://{s}.tiles.test/{z}/{x}/{y}.png", "no other placeholder such as {s}"},
		{"", "--map-tiles-url=https://tiles.test/{z}/{x}.png", "must be like https://host/{z}/{x}/{y}.png"},
		{"", "--map-tiles-url=https://tiles.test;img-src/{z}/{x}/{y}.png", "with one host"},
		{"", "--valhalla-costing=truck", "needs valhalla_url"},
		{"", "--orders-database-url=postgres:///shop", "needs orders_query"},
	} {
		_, err := load(t, c.file, c.word)
		if _, isInput := errors.AsType[*model.InputError](err); !isInput || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q %s: got %v, want an input error with %q", c.file, c.word, err, c.want)
		}
	}
}

func TestSecretsStayHidden(t *testing.T) {
	for _, line := range []string{
		`http_token = "hunter2"`,
		`http_token = hunter2`,
		`database_url = "postgres://ann:hunter2@db/plans"`,
		`database_url = "postgres://db/plans?password=hunter2"`,
		`database_url = "host=db password=hunter2"`,
		`database_url = "postgres://ann:hunter2%zz@db:port/plans"`,
		`nats_url = "nats://hunter2@one,nats://ann:hunter2@two"`,
		`nats_url = "hunter2@one"`,
		`nats_url = "nats://hunter2,x@one"`,
		`nats_url = "nats://ann:1/hunter2@one"`,
		`osrm_url = "https://roads?key=hunter2"`,
	} {
		cfg, err := load(t, line)
		encoded, _ := json.Marshal(cfg)
		if shown := fmt.Sprintf("%+v %s %v", cfg, encoded, err); strings.Contains(shown, "hunter") {
			t.Errorf("%s shows in %s", line, shown)
		}
	}
	for url, want := range map[URL]string{
		"postgres://ann:hunter2@db:5432/plans": "postgres://db:5432/plans",
		"one:4222,two:4222":                    "one:4222,two:4222",
	} {
		if got := url.String(); got != want {
			t.Errorf("%s shows as %s", want, got)
		}
	}
}

func TestDefaultsReadBackAsShown(t *testing.T) {
	c := Default()
	for _, s := range c.settings() {
		if err := s.set(s.show()); err != nil {
			t.Errorf("%s: %v", s.key, err)
		}
	}
	if *c != *Default() {
		t.Errorf("got %+v", c)
	}
}

func TestDataPath(t *testing.T) {
	for _, c := range []struct{ setting, xdg, want string }{
		{"/srv/tripd/", "/xdg", "/srv/tripd"},
		{"", "/xdg", "/xdg/tripd"},
		{"", "", "/home/ann/.local/share/tripd"},
	} {
		t.Setenv("HOME", "/home/ann")
		t.Setenv("XDG_DATA_HOME", c.xdg)
		if got, err := (&Config{DataDir: c.setting}).DataPath(); got != c.want || err != nil {
			t.Errorf("%+v: got %s, %v", c, got, err)
		}
	}
}
