package main

import (
	"os"
	"strings"
	"testing"
)

func TestManualDescribesEveryCommand(t *testing.T) {
	manual, err := os.ReadFile("../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, cmd := range newRootCommand().Commands() {
		if !cmd.Hidden && !strings.Contains(string(manual), "### "+cmd.CommandPath()+"\n") {
			t.Errorf("docs/commands.md has no section on %s", cmd.CommandPath())
		}
	}
}

func TestAnErrorCannotSteerTheTerminal(t *testing.T) {
	var printed strings.Builder
	code := run(t.Context(), []string{"solve", "a\x1b[2J\u202e.json"}, strings.NewReader(""), &printed, &printed)
	if code != exitInput || !strings.Contains(printed.String(), `a\x1b[2J\u202e.json`) {
		t.Errorf("got %d and %q", code, printed.String())
	}
}
