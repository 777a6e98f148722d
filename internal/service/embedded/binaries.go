package embedded

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// OldestPostgres is the oldest major version that has multiranges, which the schema uses.
const OldestPostgres = 14

// NotInstalledError means that the Postgres programs that are needed are missing.
type NotInstalledError struct {
	// Version is the major version that wrote the data, or "" if any recent one will do.
	Version string
}

// Cause says what is missing.
func (e *NotInstalledError) Cause() string {
	if e.Version == "" {
		return fmt.Sprintf("no Postgres server of version %d or later is installed", OldestPostgres)
	}
	return fmt.Sprintf("the data was written by Postgres %s, which is not installed", e.Version)
}

// Advice says how to mend it.
func (e *NotInstalledError) Advice() string {
	if e.Version == "" {
		return `install it ("sudo apt-get install postgresql", or "brew install postgresql@17"), or set TRIPD_DATABASE_URL`
	}
	return fmt.Sprintf(`install that version again ("sudo apt-get install postgresql-%[1]s", or "brew install postgresql@%[1]s"). `+
		`To move to a newer one, then run "tripd backup FILE", move the data directory aside, and run "tripd restore FILE"`, e.Version)
}

func (e *NotInstalledError) Error() string { return e.Cause() + ": " + e.Advice() }

// installPlaces are where Debian, Red Hat and Homebrew put the server, off the PATH.
var installPlaces = []string{
	"/usr/lib/postgresql/*/bin",
	"/usr/pgsql-*/bin",
	"/usr/local/pgsql/bin",
	"/opt/homebrew/opt/postgresql*/bin",
	"/usr/local/opt/postgresql*/bin",
}

// Binaries returns the directory of the programs of the cluster's major version,
// or of the newest if there is no cluster yet.
func (p *Postgres) Binaries() (string, error) {
	text, err := os.ReadFile(p.path(clusterDir, versionFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", err
	}
	version := strings.TrimSpace(string(text))
	newest, newestDir := OldestPostgres-1, ""
	for _, dir := range installDirs() {
		major := majorVersion(filepath.Join(dir, "postgres"))
		if strconv.Itoa(major) == version {
			return dir, nil
		}
		if major > newest {
			newest, newestDir = major, dir
		}
	}
	if version != "" || newestDir == "" {
		return "", &NotInstalledError{Version: version}
	}
	return newestDir, nil
}

// ClientProgram returns the path of the newest of a program such as pg_dump, since it
// can talk to any server that is no newer.
func ClientProgram(name string) (string, error) {
	onPath, _ := exec.LookPath(name) // The other places may have it.
	newest, newestPath := 0, ""
	for _, dir := range append(installDirs(), filepath.Dir(onPath)) {
		if path := filepath.Join(dir, name); filepath.IsAbs(path) {
			if major := majorVersion(path); major > newest {
				newest, newestPath = major, path
			}
		}
	}
	if newestPath == "" {
		return "", fmt.Errorf(`%s is not installed; "sudo apt-get install postgresql-client" or "brew install postgresql@17" brings it`, name)
	}
	return newestPath, nil
}

func installDirs() []string {
	var dirs []string
	if initdb, err := exec.LookPath("initdb"); err == nil {
		if initdb, err = filepath.EvalSymlinks(initdb); err == nil {
			dirs = append(dirs, filepath.Dir(initdb))
		}
	}
	for _, pattern := range installPlaces {
		matches, _ := filepath.Glob(pattern) // The patterns are well formed.
		dirs = append(dirs, matches...)
	}
	return dirs
}

var versionLine = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// majorVersion returns 0 for a program that is not there.
func majorVersion(program string) int {
	out, err := exec.Command(program, "--version").Output()
	match := versionLine.FindSubmatch(out)
	if err != nil || match == nil {
		return 0
	}
	major, _ := strconv.Atoi(string(match[1]))
	return major
}
