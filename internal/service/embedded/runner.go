package embedded

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// runner runs the Postgres programs. Each inherits the alive lock, so that even
// an orphaned initdb is waited for.
type runner struct {
	bin   string
	alive lock
	// account is nil unless tripd runs as root, which Postgres refuses to.
	account *syscall.Credential
}

func (p *Postgres) newRunner(ctx context.Context) (*runner, error) {
	bin, err := p.Binaries()
	if err != nil {
		return nil, err
	}
	r := &runner{bin: bin}
	if os.Geteuid() == 0 {
		if r.account, err = unprivileged(); err != nil {
			return nil, err
		}
	}
	r.alive, err = acquire(ctx, p.path(aliveLock), exclusive)
	return r, err
}

// close leaves the alive lock to the children.
func (r *runner) close() { r.alive.Close() }

// command prepares a program to work on a cluster. Call done once it has started.
func (r *runner) command(ctx context.Context, cluster, program string, args ...string) (cmd *exec.Cmd, done func(), err error) {
	if err := r.handOver(cluster); err != nil {
		return nil, nil, err
	}
	dir, err := os.Open(cluster)
	if err != nil {
		return nil, nil, err
	}
	if r.account != nil && runtime.GOOS == "linux" {
		// The account may enter neither the home nor, say, /root above it. An open
		// descriptor takes it past both, and opens them to nobody else.
		cluster = "/proc/self/fd/3"
	}
	cmd = exec.CommandContext(ctx, filepath.Join(r.bin, program), args...)
	cmd.Dir = "/"
	cmd.Env = []string{"PGDATA=" + cluster, "LC_ALL=C", "TZ=UTC", "PATH=" + os.Getenv("PATH")}
	cmd.ExtraFiles = []*os.File{dir, r.alive.File}
	// In its own session, Ctrl-C does not end it before the daemon has stored its plans.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Credential: r.account}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return cmd, func() { dir.Close() }, nil
}

// finish runs a program to its end.
func (r *runner) finish(ctx context.Context, cluster, input, program string, args ...string) error {
	cmd, done, err := r.command(ctx, cluster, program, args...)
	if err != nil {
		return err
	}
	defer done()
	var complaints strings.Builder
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &complaints
	if err := cmd.Run(); err != nil {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		return fmt.Errorf("%s: %w\n%s", cmd.Path, err, complaints.String())
	}
	return nil
}

// sql runs statements on a cluster that is down. They may hold a password, and so
// are never logged.
func (r *runner) sql(ctx context.Context, cluster string, lifetime Lifetime, statements ...string) error {
	return r.finish(ctx, cluster, strings.Join(statements, "\n")+"\n", "postgres",
		"--single", "-c", "exit_on_error=on", "-c", "log_min_error_statement=panic", "-c", "fsync="+lifetime.fsync(), "postgres")
}

// handOver gives the account a cluster that is new, or that root has copied.
func (r *runner) handOver(cluster string) error {
	owner, err := ownerOf(cluster)
	if err != nil || r.account == nil || owner == int(r.account.Uid) {
		return err
	}
	give := func(path string) error { return os.Lchown(path, int(r.account.Uid), int(r.account.Gid)) }
	err = filepath.WalkDir(cluster, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || path == cluster {
			return err
		}
		return give(path)
	})
	if err != nil {
		return err
	}
	// The top comes last, so that it marks the work as done.
	return errors.Join(os.Chmod(cluster, 0o700), give(cluster))
}

func unprivileged() (*syscall.Credential, error) {
	for _, name := range []string{"postgres", "nobody"} {
		if account, err := user.Lookup(name); err == nil {
			uid, uidErr := strconv.Atoi(account.Uid)
			gid, gidErr := strconv.Atoi(account.Gid)
			return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, errors.Join(uidErr, gidErr)
		}
	}
	return nil, errors.New("it cannot run as root, and there is no user postgres or nobody: run tripd as an ordinary user")
}
