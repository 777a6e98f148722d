package backup

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"regexp"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/tripd/tripd/internal/service/embedded"
	"github.com/tripd/tripd/model"
)

// unpack writes an archive as SQL. The tables then belong to whoever restores them, since
// the roles of another server need not exist.
func unpack(ctx context.Context, path string, script io.Writer, replace bool) error {
	archive, err := os.Open(path)
	if err != nil {
		return &model.InputError{Cause: err.Error()}
	}
	defer archive.Close()
	read := func(out io.Writer, args ...string) error {
		cmd, err := command(ctx, "pg_restore", args...)
		if err != nil {
			return err
		}
		if _, err := archive.Seek(0, io.SeekStart); err != nil {
			return err
		}
		cmd.Stdin, cmd.Stdout = archive, out
		if err := finish(cmd); err != nil && ctx.Err() == nil {
			return &model.InputError{Where: path, Cause: "is not a whole backup that can be read here: " + err.Error()}
		}
		return ctx.Err()
	}
	var contents bytes.Buffer
	if err := read(&contents, "--list"); err != nil {
		return err
	}
	if !bytes.Contains(contents.Bytes(), []byte("TABLE DATA tripd migrations")) {
		return &model.InputError{Where: path, Cause: "holds no data of tripd's"}
	}
	args := []string{"--no-owner", "--no-privileges", "--file=-"}
	if replace {
		args = append(args, "--clean", "--if-exists")
	}
	return read(script, args...)
}

// run runs a program on the database. The password goes in a variable, because other
// users of the machine can see a command's arguments.
func (db Database) run(ctx context.Context, out io.Writer, program string, args ...string) error {
	cfg, err := pgconn.ParseConfig(db.URL)
	if err != nil {
		return &model.InputError{Field: "database_url", Cause: "is not a usable Postgres URL"}
	}
	cmd, err := command(ctx, program, append(args, "--no-password", "--dbname="+forLibpq(db.URL))...)
	if err != nil {
		return err
	}
	cmd.Stdout, cmd.Env = out, append(os.Environ(), "PGPASSWORD="+cfg.Password)
	return finish(cmd)
}

// ownSetting matches the settings that Postgres's programs do not know, or must not be shown.
const ownSetting = `password|pool_\w+|default_query_exec_mode|\w+_cache_capacity`

var (
	ownKey  = regexp.MustCompile(`^(` + ownSetting + `)$`)
	ownPair = regexp.MustCompile(`(^|\s)(` + ownSetting + `)\s*=\s*('(\\.|[^'\\])*'|\S*)`)
)

func forLibpq(connection string) string {
	u, err := url.Parse(connection)
	if err != nil || !strings.HasPrefix(u.Scheme, "postgres") {
		return ownPair.ReplaceAllString(connection, "")
	}
	if u.User != nil {
		u.User = url.User(u.User.Username())
	}
	query := u.Query()
	for key := range query {
		if ownKey.MatchString(key) {
			query.Del(key)
		}
	}
	// libpq does not read a plus as a space.
	u.RawQuery = strings.ReplaceAll(query.Encode(), "+", "%20")
	return u.String()
}

func command(ctx context.Context, program string, args ...string) (*exec.Cmd, error) {
	path, err := embedded.ClientProgram(program)
	if err != nil {
		return nil, err
	}
	return exec.CommandContext(ctx, path, args...), nil
}

func finish(cmd *exec.Cmd) error {
	var complaints strings.Builder
	cmd.Stderr = &complaints
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd.Path, err, strings.TrimSpace(complaints.String()))
	}
	return nil
}
