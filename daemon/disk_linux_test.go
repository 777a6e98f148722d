package daemon_test

import (
	"context"
	"fmt"
	"net"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/service/embedded"
	"github.com/tripd/tripd/internal/testing/testenv"
)

// A limit on the size of the daemon's files fails its writes as a full disk does.
func TestTheEmbeddedNATSRecoversFromAFullDisk(t *testing.T) {
	t.Parallel()
	database, cfg := testenv.Database(t), config.Config{DataDir: t.TempDir()}
	host := &world{TB: t}
	port, err := embedded.FreePort()
	host.must(err)
	address := &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: port}
	pid := host.spawn("--database-url", database, "--data-dir", cfg.DataDir, "--http-addr", fmt.Sprint(address)).cmd.Process.Pid
	host.must(embedded.FindNATS(host.ctx(), &cfg))
	w := worldOn(t, database, string(cfg.NATS.URL))
	d := &served{w: w, http: address}
	w.addDepot("bakery")
	w.plan(bakery, "before")

	var roomy unix.Rlimit
	w.must(unix.Prlimit(pid, unix.RLIMIT_FSIZE, nil, &roomy))
	if err := unix.Prlimit(pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: 1, Max: roomy.Max}, nil); err != nil {
		t.Skip("this machine cannot limit the size of a process's files: ", err)
	}
	brief, cancel := context.WithTimeout(w.ctx(), 500*time.Millisecond)
	defer cancel()
	if _, err := w.js.Publish(brief, prefix.Request(), []byte("{}")); err == nil {
		t.Fatal("a message was stored on the full disk")
	}
	d.awaitObstacle("JetStream does not store messages")

	w.must(unix.Prlimit(pid, unix.RLIMIT_FSIZE, &roomy, nil))
	w.plan(bakery, "after")
	w.answer(bakery, "before")
	d.awaitObstacle("")
}
