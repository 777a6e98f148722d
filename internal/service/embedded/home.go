package embedded

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"

	"github.com/tripd/tripd/config"
)

// The files that every home has.
const (
	// controlLock is held while the server is started, stopped or looked up.
	controlLock = "control.lock"
	// aliveLock is held by the server's processes for as long as any lives.
	aliveLock  = "alive.lock"
	accessFile = "access.json"
)

// home is one server's directory, which only its owner may enter.
type home struct {
	dir string
	// urlFormat takes the password and the address.
	urlFormat string
}

// access is how to reach a server. It is kept, so that URLs outlast restarts.
type access struct {
	Port     int    `json:"port"`
	Password string `json:"password"`
}

func (h home) path(names ...string) string {
	return filepath.Join(append([]string{h.dir}, names...)...)
}

func (h home) url(a access) config.URL {
	return config.URL(fmt.Sprintf(h.urlFormat, a.Password, loopback(a.Port)))
}

// controlling runs do while no other process starts or stops the server.
func (h home) controlling(ctx context.Context, do func() error) error {
	control, err := acquire(ctx, h.path(controlLock), exclusive)
	if err != nil {
		return err
	}
	defer control.release()
	return do()
}

// start runs bringUp under control, and returns the URL of what it brought up.
func (h home) start(ctx context.Context, name string, bringUp func() error) (url config.URL, err error) {
	if err = os.MkdirAll(h.dir, 0o700); err == nil {
		err = h.controlling(ctx, func() error {
			if err := bringUp(); err != nil {
				return err
			}
			a, err := h.readAccess()
			url = h.url(a)
			return err
		})
	}
	if err != nil {
		return "", fmt.Errorf("start the %s: %w", name, err)
	}
	return url, nil
}

func (h home) running() bool { return isHeld(h.path(aliveLock)) }

// find returns the server's URL, or "" if it is down.
func (h home) find(ctx context.Context) (url config.URL, err error) {
	err = h.controlling(ctx, func() error {
		if !h.running() {
			return nil
		}
		a, err := h.readAccess()
		url = h.url(a)
		return err
	})
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	return url, err
}

// claim readies the home for this process to start the server in. Not even root
// may do so in another user's: it would leave files that the owner cannot use.
func (h home) claim() error {
	owner, err := ownerOf(h.dir)
	if err != nil {
		return err
	}
	if owner != os.Geteuid() {
		name := strconv.Itoa(owner)
		if account, err := user.LookupId(name); err == nil {
			name = account.Username
		}
		return fmt.Errorf("%s belongs to the user %s: run tripd as that user, or set another TRIPD_DATA_DIR", h.dir, name)
	}
	return os.Chmod(h.dir, 0o700)
}

func ownerOf(path string) (int, error) {
	var info syscall.Stat_t
	if err := syscall.Stat(path, &info); err != nil {
		return 0, &fs.PathError{Op: "stat", Path: path, Err: err}
	}
	return int(info.Uid), nil
}

func (h home) readAccess() (a access, err error) {
	data, err := os.ReadFile(h.path(accessFile))
	if err != nil {
		return a, err
	}
	if json.Unmarshal(data, &a) != nil || a.Password == "" {
		return a, fmt.Errorf("%s is damaged: delete it, and tripd makes a new password", h.path(accessFile))
	}
	return a, nil
}

// chooseAccess returns the access for a server that is about to start. That is
// the one kept, unless there is none or another program has taken its port.
func (h home) chooseAccess(ctx context.Context, kept access) (_ access, err error) {
	if kept.Password == "" {
		kept.Password = rand.Text()
	}
	if kept.Port == 0 || !becomesFree(ctx, kept.Port) {
		if ctx.Err() != nil {
			return kept, ctx.Err()
		}
		kept.Port, err = FreePort()
	}
	return kept, err
}

// keptAccess is like readAccess, but empty where there is none yet.
func (h home) keptAccess() (access, error) {
	a, err := h.readAccess()
	if errors.Is(err, fs.ErrNotExist) {
		return access{}, nil
	}
	return a, err
}

// writeAccess replaces the file whole, so that a crash cannot lose the password.
func (h home) writeAccess(a access) error {
	draft, err := os.OpenFile(h.path(accessFile+".new"), os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	if err := errors.Join(json.NewEncoder(draft).Encode(a), draft.Sync(), draft.Close()); err != nil {
		return err
	}
	if err := os.Rename(draft.Name(), h.path(accessFile)); err != nil {
		return err
	}
	return syncPath(h.dir)
}
