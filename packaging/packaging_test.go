// Package packaging has the scripts that build the Debian package, and their tests.
package packaging

import (
	"os/exec"
	"strings"
	"testing"
)

func output(t *testing.T, script string, args ...string) string {
	t.Helper()
	cmd := exec.Command("packaging/"+script, args...)
	cmd.Dir = ".."
	said, err := cmd.Output()
	if err != nil {
		t.Fatal(script, ": ", err)
	}
	return strings.TrimSpace(string(said))
}

func TestVersionsSortAsTheyWereReleased(t *testing.T) {
	if _, err := exec.LookPath("dpkg"); err != nil {
		t.Skip("dpkg is not installed")
	}
	older := "0.0.0+20260101120000+0123abc"
	for _, tag := range []string{
		"0.0.0-20260102120000-0123abc", "v1.0.0-1", "v1.0.0-beta.2", "v1.0.0-rc1", "v1.0.0-rc1-3-g0123abc", "v1.0.0-rc2",
		"v1.0.0", "v1.0.0-dirty", "v1.0.1", "v1.0.1-2-g0123abc", "v1.0.1-2-g0123abc-dirty", "v1.0.1-10-g0123abc", "v1.0.2-rc1",
	} {
		version := output(t, "deb-version", tag)
		if err := exec.Command("dpkg", "--compare-versions", older, "lt", version).Run(); err != nil {
			t.Errorf("%s becomes %s, which does not follow %s", tag, version, older)
		}
		older = version
	}
}

func TestTheCopyrightFileHasTheNoticesOfTheModules(t *testing.T) {
	text := output(t, "copyright")
	for _, want := range []string{"Copyright: The tripd project", "github.com/jackc/pgx/v5: LICENSE", "Apache License"} {
		if !strings.Contains(text, want) {
			t.Errorf("it lacks %q", want)
		}
	}
}
