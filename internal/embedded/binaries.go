package embedded

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

const oldestPostgres = 14

// installPlaces are where Debian, Red Hat and Homebrew put the server, off the PATH.
var installPlaces = []string{
	"/usr/lib/postgresql/*/bin",
	"/usr/pgsql-*/bin",
	"/usr/local/pgsql/bin",
	"/opt/homebrew/opt/postgresql*/bin",
	"/usr/local/opt/postgresql*/bin",
}

// PostgresBinaries returns the directory of the given major version's programs,
// or of the newest if version is empty.
func PostgresBinaries(version string) (string, error) {
	newest, newestDir := oldestPostgres-1, ""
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
		return "", fmt.Errorf("the data was written by Postgres %s, which is not installed: install that version", version)
	case newestDir == "":
		return "", fmt.Errorf(`no Postgres server of version %d or later is installed: run "sudo apt-get install postgresql" `+
			`or "brew install postgresql@17", or set TRIPD_DATABASE_URL`, oldestPostgres)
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
