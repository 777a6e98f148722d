package doctor

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"math"
	"net"
	"net/http"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/service/embedded"
	"github.com/tripd/tripd/internal/solver/clp"
)

// usableDataDir returns the data directory, if it can be written or created.
func usableDataDir(cfg *config.Config) (string, error) {
	dir, err := cfg.DataPath()
	if err != nil {
		return "", err
	}
	for path := dir; ; path = filepath.Dir(path) {
		switch err := unix.Access(path+"/", unix.W_OK|unix.X_OK); {
		case err == nil:
			return dir, embedded.CheckRoom(path)
		case !errors.Is(err, fs.ErrNotExist):
			return "", &fs.PathError{Op: "write in", Path: path, Err: err}
		}
	}
}

func dataDirFault(err error) Finding {
	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) {
		return fault("make room on that disk; a running daemon then recovers by itself", "%v", err)
	}
	return fault(dataDirRemedy, "%v", err)
}

// checkCLP minimises 3x subject to x ≥ 2.
func checkCLP(ctx context.Context, _ config.Config) Finding {
	lp := clp.New(ctx)
	defer lp.Close()
	var row, column clp.Batch
	row.Begin(2, math.Inf(1), 0)
	lp.AddRows(&row)
	column.Begin(0, math.Inf(1), 3)
	column.Put(0, 1)
	lp.AddColumns(&column)
	var result clp.Result
	const remedy = "reinstall CLP (coinor-libclp1, or clp in Homebrew), and build tripd against that version"
	if err := lp.Solve(clp.Primal, clp.NoPivotLimit, &result); err != nil {
		return fault(remedy, "%v", err)
	}
	if result.Status != clp.Optimal || math.Abs(result.Objective-6) > 1e-6 {
		return fault(remedy, "it answers %g to a linear program whose optimum is 6", result.Objective)
	}
	return healthy("solves a linear program")
}

func checkCBC(context.Context, config.Config) Finding {
	path, err := exec.LookPath("cbc")
	if err != nil {
		return healthy("not installed; only --pricer milp needs it")
	}
	return healthy("%s", path)
}

func checkHTTP(ctx context.Context, cfg config.Config) Finding {
	addr := cfg.HTTP.Addr
	listener, err := net.Listen("tcp", addr)
	if err == nil {
		listener.Close()
		return healthy("%s is free", addr)
	}
	if !errors.Is(err, syscall.EADDRINUSE) {
		return fault("set http_addr to an address of this machine, with a port above 1023", "%v", err)
	}
	switch status, obstacle := readiness(ctx, addr); status {
	case http.StatusOK:
		return healthy("a daemon on %s is ready", addr)
	case http.StatusServiceUnavailable:
		return fault("mend the other faults, and read the daemon's log", "the daemon on %s is not ready: %s", addr, obstacle)
	default:
		return fault("stop that program, or set http_addr to another port", "another program listens on %s", addr)
	}
}

// readiness returns the status of /readyz, or 0, and any obstacle that it names.
// The listener may be a stranger,
// so it is not shown the token.
func readiness(ctx context.Context, addr string) (status int, obstacle string) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+addr+"/readyz", nil)
	if err != nil {
		return 0, ""
	}
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	if err != nil {
		return 0, ""
	}
	defer response.Body.Close()
	said, _ := io.ReadAll(io.LimitReader(response.Body, 200))
	return response.StatusCode, strings.TrimSpace(strings.TrimPrefix(string(said), "not ready:"))
}
