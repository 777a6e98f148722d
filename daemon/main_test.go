package daemon_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"net"
	"os"
	"os/signal"
	"syscall"
	"testing"

	"github.com/spf13/pflag"
	"go.uber.org/goleak"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/daemon"
	"github.com/tripd/tripd/daemon/internal/failpoint"
	"github.com/tripd/tripd/internal/service/embedded"
	"github.com/tripd/tripd/internal/testing/testenv"
)

const (
	// daemonCommand makes the test program a daemon, which a test can kill.
	daemonCommand = "daemon-process"
	// trapVariable names where a daemon and its solvers report each failpoint.
	trapVariable = "DAEMON_TEST_TRAPS"
)

func TestMain(m *testing.M) {
	if len(os.Args) > 1 && (os.Args[1] == daemon.SolverCommand || os.Args[1] == daemonCommand) {
		if err := runProcess(os.Args[1], os.Args[2:]); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
		return
	}
	// These tests mostly wait, so more of them than cores can run at once.
	if err := flag.Set("test.parallel", "6"); err != nil {
		panic(err)
	}
	goleak.VerifyTestMain(testenv.Suite{M: m})
}

func runProcess(command string, args []string) error {
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	if traps := os.Getenv(trapVariable); traps != "" {
		failpoint.Reach = func(point failpoint.Point) {
			if conn, err := net.Dial("tcp", traps); err == nil {
				defer conn.Close()
				fmt.Fprintln(conn, point, os.Getpid())
				_, _ = io.Copy(io.Discard, conn) // The test lets go by hanging up.
			}
		}
	}
	if command == daemon.SolverCommand {
		return daemon.RunSolver(ctx)
	}
	cfg, err := loadSettings(args)
	if err != nil {
		return err
	}
	log, err := zap.NewDevelopment(zap.AddStacktrace(zap.FatalLevel), zap.WithCaller(false), zap.Fields(zap.Int("pid", os.Getpid())))
	if err != nil {
		return err
	}
	stopServers, err := embedded.Serve(ctx, cfg, log)
	if err != nil {
		return err
	}
	return errors.Join(daemon.Run(ctx, cfg, log, func(net.Addr) { fmt.Println("ready") }), stopServers())
}

func loadSettings(args []string) (*config.Config, error) {
	flags := pflag.NewFlagSet("daemon", pflag.ContinueOnError)
	loader := config.Bind(flags, config.Groups()...)
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	return loader.Load()
}
