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

// InstallAdvice mends an error of [Postgres.Binaries].
const InstallAdvice = `install it ("sudo apt-get install postgresql", or "brew install postgresql@17"), or set TRIPD_DATABASE_URL`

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
		major := majorVersion(dir)
		if strconv.Itoa(major) == version {
			return dir, nil
		}
		if major > newest {
			newest, newestDir = major, dir
		}
	}
	switch {
	case version != "":
		return "", fmt.Errorf("the data was written by Postgres %s, which is not installed", version)
	case newestDir == "":
		return "", fmt.Errorf("no Postgres server of version %d or later is installed", OldestPostgres)
	}
	return newestDir, nil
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

// majorVersion returns 0 for a directory that has only the client programs.
func majorVersion(dir string) int {
	out, err := exec.Command(filepath.Join(dir, "postgres"), "--version").Output()
	match := versionLine.FindSubmatch(out)
	if err != nil || match == nil {
		return 0
	}
	major, _ := strconv.Atoi(string(match[1]))
	return major
}
