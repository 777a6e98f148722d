package config

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"

	"github.com/BurntSushi/toml"

	"github.com/tripd/tripd/internal/text/charset"
	"github.com/tripd/tripd/model"
)

const fileName = "tripd.toml"

// File returns the path of the settings file that Load reads, or "" if there is none.
func (l *Loader) File() string {
	if named := cmp.Or(l.file, os.Getenv(fileVariable)); named != "" {
		return named
	}
	places := []string{"."}
	if dir, err := userDir("XDG_CONFIG_HOME", ".config"); err == nil {
		places = append(places, dir)
	}
	// The package closes /etc/tripd to ordinary users, who so do not inherit the
	// service's settings.
	for _, dir := range append(places, "/etc/tripd") {
		path := filepath.Join(dir, fileName)
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return ""
}

// DataPath returns the absolute path of the embedded servers' directory.
func (c *Config) DataPath() (string, error) {
	if c.DataDir != "" {
		return filepath.Abs(c.DataDir)
	}
	dir, err := userDir("XDG_DATA_HOME", ".local/share")
	if err != nil {
		return "", &model.InputError{Where: "settings", Field: "data_dir", Cause: "must be set, since there is no home directory: " + err.Error()}
	}
	return dir, nil
}

func userDir(variable, underHome string) (string, error) {
	if base := os.Getenv(variable); filepath.IsAbs(base) {
		return filepath.Join(base, "tripd"), nil
	}
	home := os.Getenv("HOME")
	if home == "" { // As under some service managers.
		account, err := user.Current()
		if err != nil {
			return "", err
		}
		home = account.HomeDir
	}
	return filepath.Join(home, underHome, "tripd"), nil
}

// readFile returns the text of each key, as a variable would spell it.
func readFile(path string) (map[string]string, error) {
	if path == "" {
		return map[string]string{}, nil
	}
	text, err := os.ReadFile(path)
	if err == nil {
		text, err = charset.Decode(text)
	}
	var values map[string]any
	if err == nil {
		err = toml.Unmarshal(text, &values)
	}
	if err != nil {
		return nil, fileError(path, err)
	}
	texts := make(map[string]string, len(values))
	for key, v := range values {
		switch v.(type) {
		case string, int64, float64, bool:
			texts[key] = fmt.Sprint(v)
		default:
			return nil, &model.InputError{Where: path, Field: key, Cause: "must be one string or number; the file has no sections or lists"}
		}
	}
	return texts, nil
}

// fileError leaves the parser's message out, since it may quote a secret.
func fileError(path string, err error) error {
	if syntax, ok := errors.AsType[toml.ParseError](err); ok {
		return &model.InputError{
			Where: fmt.Sprintf("%s line %d", path, syntax.Position.Line),
			Field: syntax.LastKey,
			Cause: `not valid TOML: write each key once, as key = "text" or key = 12`,
		}
	}
	if unreadable, ok := errors.AsType[*fs.PathError](err); ok {
		err = unreadable.Err
	}
	return &model.InputError{Where: path, Cause: err.Error()}
}
