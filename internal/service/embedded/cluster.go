package embedded

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"syscall"
)

// spawn starts the server's process, creating the cluster first if there is none.
func (p *Postgres) spawn(ctx context.Context) error {
	run, err := p.newRunner(ctx)
	if err != nil {
		return err
	}
	defer run.close()
	kept, err := p.keptAccess()
	if err != nil {
		return err
	}
	a, err := p.chooseAccess(ctx, kept)
	if err != nil {
		return err
	}
	switch _, missing := os.Stat(p.path(clusterDir, versionFile)); {
	case missing != nil:
		err = p.create(ctx, run, a.Password)
	case a.Password != kept.Password:
		err = run.sql(ctx, p.path(clusterDir), p.lifetime, setPassword(a.Password))
	}
	if err != nil {
		return err
	}
	if err := p.writeAccess(a); err != nil {
		return err
	}
	return p.startServer(run, a.Port)
}

func setPassword(password string) string {
	return fmt.Sprintf("ALTER ROLE tripd PASSWORD '%s'", password)
}

// create builds the cluster aside and renames it, so that one that exists is whole.
func (p *Postgres) create(ctx context.Context, run *runner, password string) error {
	draft := p.path(clusterDir + ".new")
	if err := errors.Join(os.RemoveAll(draft), os.Mkdir(draft, 0o700)); err != nil {
		return err
	}
	args := []string{"--username=tripd", "--auth=reject", "--encoding=UTF8", "--no-locale", "--no-instructions", "--no-sync"}
	if err := run.finish(ctx, draft, "", "initdb", args...); err != nil {
		return err
	}
	rules := "host all all 127.0.0.1/32 scram-sha-256\n"
	if err := os.WriteFile(filepath.Join(draft, "pg_hba.conf"), []byte(rules), 0o600); err != nil {
		return err
	}
	if err := run.sql(ctx, draft, Scratch, setPassword(password), "CREATE DATABASE tripd"); err != nil {
		return err
	}
	if p.lifetime == Durable {
		if err := syncTree(draft); err != nil {
			return err
		}
	}
	return os.Rename(draft, p.path(clusterDir))
}

func (p *Postgres) startServer(run *runner, port int) error {
	// With no Unix socket, no path can be too long for one. The systemd unit forbids
	// the memory that JIT needs.
	args := []string{
		"-p", strconv.Itoa(port), "-h", "127.0.0.1", "-k", "",
		"-c", "max_connections=300", "-c", "log_checkpoints=off", "-c", "jit=off", "-c", "fsync=" + p.lifetime.fsync(),
	}
	cmd, done, err := run.command(context.Background(), p.path(clusterDir), "postgres", args...)
	if err != nil {
		return err
	}
	defer done()
	// Each launch begins a new log, and keeps the one before.
	_ = os.Rename(p.path(logFile), p.path(logFile+".old")) // There may be none.
	log, err := os.OpenFile(p.path(logFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()
	cmd.Stdout, cmd.Stderr = log, log
	if p.lifetime == Scratch {
		dieWithParent(cmd.SysProcAttr, syscall.SIGQUIT)
	}
	if err := startAndReap(cmd); err != nil {
		return err
	}
	if err := os.WriteFile(p.path(launchedFile), []byte(strconv.Itoa(cmd.Process.Pid)), 0o600); err != nil {
		return errors.Join(err, cmd.Process.Signal(syscall.SIGQUIT))
	}
	return nil
}

// startAndReap keeps the starting thread for as long as the child lives, since
// the parent in dieWithParent is that thread.
func startAndReap(cmd *exec.Cmd) error {
	started := make(chan error)
	go func() {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := cmd.Start()
		if started <- err; err == nil {
			_ = cmd.Wait() // The alive lock shows that it ended, and its log why.
		}
	}()
	return <-started
}
