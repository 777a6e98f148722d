package daemon_test

import (
	"bufio"
	"fmt"
	"net"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/tripd/tripd/daemon/internal/failpoint"
)

// traps hears of every failpoint that a daemon's process or its solver reaches.
type traps struct {
	addr  string
	mu    sync.Mutex
	armed map[failpoint.Point]chan caught
	// seen holds every process that has reported.
	seen map[int]bool
}

// caught is a process that stands at a failpoint until its connection is closed.
type caught struct {
	pid int
	net.Conn
}

func (w *world) listenForTraps() {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	w.must(err)
	t := &traps{addr: listener.Addr().String(), armed: map[failpoint.Point]chan caught{}, seen: map[int]bool{}}
	w.traps = t
	var hearing sync.WaitGroup
	hearing.Go(func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			hearing.Go(func() { t.hear(conn) })
		}
	})
	w.Cleanup(func() {
		listener.Close()
		hearing.Wait()
		for pid := range t.seen {
			w.awaitExit(pid)
		}
	})
}

func (t *traps) hear(conn net.Conn) {
	var point failpoint.Point
	var pid int
	if _, err := fmt.Fscanln(conn, &point, &pid); err != nil {
		conn.Close()
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.seen[pid] = true
	if trap := t.armed[point]; trap != nil {
		delete(t.armed, point)
		trap <- caught{pid, conn}
	} else {
		conn.Close()
	}
}

// trap holds the next process to reach the point, for which the result waits.
func (w *world) trap(point failpoint.Point) func() caught {
	trap := make(chan caught, 1)
	w.traps.mu.Lock()
	defer w.traps.mu.Unlock()
	w.traps.armed[point] = trap
	return func() caught {
		w.Helper()
		select {
		case c := <-trap:
			w.Cleanup(func() { c.Close() })
			return c
		case <-time.After(patience):
			w.Fatal("no process reached ", point)
			return caught{}
		}
	}
}

// awaitExit counts a zombie as gone: an orphan's is not ours to reap.
func (w *world) awaitExit(pid int) {
	w.Helper()
	w.until(fmt.Sprint("process ", pid, " to end"), func() bool {
		if syscall.Kill(pid, 0) != nil {
			return true
		}
		stat, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
		return strings.Contains(string(stat), ") Z ")
	})
}

// process is a daemon of its own, with a short lease.
type process struct {
	w    *world
	cmd  *exec.Cmd
	wait func() error
}

// spawn starts a daemon's process, and waits until it is ready.
func (w *world) spawn(settings ...string) *process {
	w.Helper()
	if w.traps == nil {
		w.listenForTraps()
	}
	self, err := os.Executable()
	w.must(err)
	cmd := exec.Command(self, slices.Concat([]string{daemonCommand, "--lease", "2s", "--max-attempts", "50"}, w.settings, settings)...)
	cmd.Env, cmd.Stderr = append(os.Environ(), trapVariable+"="+w.traps.addr, "GORACE=halt_on_error=1"), w.Output()
	said, err := cmd.StdoutPipe()
	w.must(err)
	w.must(cmd.Start())
	p := &process{w, cmd, sync.OnceValue(cmd.Wait)}
	w.Cleanup(p.kill)
	if !bufio.NewScanner(said).Scan() {
		w.Fatal("the daemon ended: ", p.wait())
	}
	return p
}

func (p *process) signal(s syscall.Signal) {
	p.w.Helper()
	p.w.must(p.cmd.Process.Signal(s))
}

func (p *process) kill() {
	_ = p.cmd.Process.Kill() // It may have ended already.
	_ = p.wait()
}

func (p *process) terminate() {
	p.w.Helper()
	p.signal(syscall.SIGTERM)
	p.w.must(p.wait())
}
