package child

import (
	"fmt"
	"os"
	"syscall"
)

// attributes give the child a process group, out of reach of a terminal's
// Ctrl-C, and have the kernel kill it when the thread that started it ends.
func attributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// ownProgram is the running program, even after an upgrade has replaced its file.
func ownProgram() (string, error) {
	const self = "/proc/self/exe"
	running, err := os.Stat(self)
	if err != nil {
		return "", err
	}
	// The real path, while it is good, gives the child a name that ps can show.
	if path, err := os.Executable(); err == nil {
		if named, err := os.Stat(path); err == nil && os.SameFile(named, running) {
			return path, nil
		}
	}
	return self, nil
}

func residentBytes() int64 {
	var size, resident int64
	statm, _ := os.ReadFile("/proc/self/statm") // Without it the daemon could not have found its program.
	_, _ = fmt.Sscan(string(statm), &size, &resident)
	return resident * int64(os.Getpagesize())
}
