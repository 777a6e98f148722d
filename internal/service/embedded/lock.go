package embedded

import (
	"context"
	"errors"
	"os"
	"syscall"
	"time"
)

// lock is a held flock. A child process that is given its file holds it too.
type lock struct{ *os.File }

type lockMode int

const (
	shared    lockMode = syscall.LOCK_SH
	exclusive lockMode = syscall.LOCK_EX
)

func acquire(ctx context.Context, path string, mode lockMode) (lock, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|syscall.O_NOFOLLOW, 0o600)
	if err != nil {
		return lock{}, err
	}
	l := lock{file}
	if err := await(ctx, func() (bool, error) { return l.try(mode) }); err != nil {
		file.Close()
		return lock{}, err
	}
	return l, nil
}

// try takes the lock in the given mode if no other holder is in the way.
func (l lock) try(mode lockMode) (bool, error) {
	err := syscall.Flock(int(l.Fd()), int(mode)|syscall.LOCK_NB)
	if errors.Is(err, syscall.EWOULDBLOCK) {
		return false, nil
	}
	return err == nil, os.NewSyscallError("flock", err)
}

// release frees the lock even if a child between fork and exec shares the file.
func (l lock) release() {
	_ = syscall.Flock(int(l.Fd()), syscall.LOCK_UN) // Closing frees it otherwise.
	l.Close()
}

// isHeld reports whether anyone holds the lock exclusively.
func isHeld(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	probe := lock{file}
	defer probe.release()
	free, err := probe.try(shared)
	return !free && err == nil
}

// await polls, for neither locks nor other processes' children can be waited on
// with a context.
func await(ctx context.Context, done func() (bool, error)) error {
	for {
		if ok, err := done(); ok || err != nil {
			return err
		}
		if err := sleep(ctx, 10*time.Millisecond); err != nil {
			return err
		}
	}
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
