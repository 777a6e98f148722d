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
