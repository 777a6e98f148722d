package config

import (
	"flag"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the manual's tables and the sample file")

// TestManualAndSampleListEverySetting compares what follows a marker line in each
// file with what the settings say.
func TestManualAndSampleListEverySetting(t *testing.T) {
	var manual, sample strings.Builder
	var group Group
	for _, s := range Default().settings() {
		if s.group != group {
			group = s.group
			fmt.Fprintf(&manual, "\n### %s\n\n| setting | default | meaning |\n|---|---|---|\n", group)
			fmt.Fprintf(&sample, "\n### %s\n", group)
		}
		shown, literal := s.show(), s.show()
		if shown != "" {
			shown = "`" + shown + "`"
		}
		if s.kind != kindInteger && s.kind != kindNumber && s.kind != kindBool {
			literal = strconv.Quote(literal)
		}
		line := fmt.Sprintf("#%s = %s", s.key, literal)
		switch s.key {
		case "workers":
			shown, line = "one per core", "#workers = 4"
		case "data_dir":
			line = `data_dir = "/var/lib/tripd"`
		}
		fmt.Fprintf(&manual, "| `%s` | %s | %s |\n", s.key, shown, strings.ReplaceAll(s.help, "$", `\$`))
		fmt.Fprintf(&sample, "\n# %s\n%s\n", s.help, line)
	}
	compare(t, "../docs/configuration.md", "## Every setting\n", manual.String())
	compare(t, "../packaging/tripd.toml", "# After a change: systemctl restart tripd\n", sample.String())
}

func compare(t *testing.T, path, marker, want string) {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	head, got, _ := strings.Cut(string(text), marker)
	if *update {
		if err := os.WriteFile(path, []byte(head+marker+want), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if got != want {
		t.Errorf("%s is out of date: run go test ./config -update", path)
	}
}

func TestSampleLoadsWithEveryLineInUse(t *testing.T) {
	text, err := os.ReadFile("../packaging/tripd.toml")
	if err != nil {
		t.Fatal(err)
	}
	sample := string(text)
	for _, s := range Default().settings() {
		sample = strings.ReplaceAll(sample, "\n#"+s.key+" =", "\n"+s.key+" =")
	}
	got, err := load(t, sample)
	want := Default()
	want.DataDir, want.Jobs.Workers = "/var/lib/tripd", 4
	if err != nil || *got != *want {
		t.Errorf("got %+v, %v; want the defaults", got, err)
	}
}
