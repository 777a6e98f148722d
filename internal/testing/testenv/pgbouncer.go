package testenv

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/tripd/tripd/internal/service/embedded"
)

// PgBouncer puts one, in transaction mode, before a database, and returns its URL. It
// wipes each session after every transaction, so that any reliance on one shows.
func PgBouncer(t testing.TB, databaseURL string) string {
	t.Helper()
	program := Program(t, "pgbouncer", "/usr/sbin/pgbouncer")
	db, err := pgconn.ParseConfig(databaseURL)
	must(t, err)
	port, err := embedded.FreePort()
	must(t, err)
	dir := t.TempDir()
	users, settings := filepath.Join(dir, "users"), filepath.Join(dir, "pgbouncer.ini")
	must(t, os.WriteFile(users, fmt.Appendf(nil, "%q \"word\"\n", db.User), 0o600))
	must(t, os.WriteFile(settings, fmt.Appendf(nil, `[databases]
tripd = host=%s port=%d dbname=%s user=%s password=%s
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
auth_type = md5
auth_file = %s
pool_mode = transaction
default_pool_size = 3
server_reset_query_always = 1
`, db.Host, db.Port, db.Database, db.User, db.Password, port, users), 0o600))
	cmd := exec.Command(program, settings)
	if os.Getuid() == 0 {
		cmd.Args = slices.Insert(cmd.Args, 1, "--user", "nobody")
	}
	must(t, cmd.Start())
	t.Cleanup(func() {
		must(t, cmd.Process.Kill())
		_ = cmd.Wait() // It says that it was killed.
	})
	address := fmt.Sprint("127.0.0.1:", port)
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		conn, err := net.Dial("tcp", address)
		if err == nil {
			conn.Close()
			return fmt.Sprintf("postgres://%s:word@%s/tripd?sslmode=disable", db.User, address)
		}
		if time.Now().After(deadline) {
			t.Fatal("PgBouncer did not start: ", err)
		}
	}
}
