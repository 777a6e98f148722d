package config

import (
	"os"
	"path/filepath"
	"testing"
)

func TestTheFileMayBeSavedAsWindowsSavesIt(t *testing.T) {
	for name, text := range map[string]string{
		"UTF-16LE":     "\xff\xfea\x00=\x00'\x00\xfc\x00'\x00\r\x00\n\x00",
		"UTF-16BE":     "\xfe\xff\x00a\x00=\x00'\x00\xfc\x00'",
		"UTF-8":        "\ufeffa='ü'\r\n",
		"Windows-1252": "a='\xfc'\r\n",
	} {
		path := filepath.Join(t.TempDir(), fileName)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := readFile(path); err != nil || got["a"] != "ü" {
			t.Errorf("%s gave %q, %v", name, got, err)
		}
	}
}
