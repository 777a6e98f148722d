package daemon_test

import (
	"strings"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/tripd/tripd/internal/testing/testenv"
)

// account is the settings of a server on which the user tripd has the given limits.
func account(limits string) string {
	return `accounts {fleet {jetstream {` + limits + `}, users: [{user: tripd, password: word}]}}`
}

func (w *world) streamSize(name string) int64 {
	w.Helper()
	stream, err := w.js.Stream(w.ctx(), name)
	w.must(err)
	return stream.CachedInfo().Config.MaxBytes
}

// pileUpAnswers publishes old answers until NATS refuses one, or they amount to 200 kB.
func (w *world) pileUpAnswers() (refusal error) {
	for i := 0; i < 200 && refusal == nil; i++ {
		_, refusal = w.js.Publish(w.ctx(), prefix.Failed(), []byte(strings.Repeat(" ", 1000)))
	}
	return refusal
}

func TestNewStreamsFitTheAccount(t *testing.T) {
	for _, limits := range []string{"max_file: 100KB", "max_file: 100KB, max_bytes_required: true", "max_bytes_required: true, disk_max_stream_bytes: 50KB"} {
		t.Run(limits, func(t *testing.T) {
			t.Parallel()
			w := worldOn(t, testenv.Database(t), natsWith(t, account(limits), "tripd"))
			w.serve()
			w.must(w.pileUpAnswers())
			w.addDepot("bakery")
			w.plan(bakery, "r1")
		})
	}
}

func TestAnUnboundedStreamThatFillsTheQuotaIsCutBack(t *testing.T) {
	t.Parallel()
	w := worldOn(t, testenv.Database(t), natsWith(t, account("max_file: 100KB"), "tripd"))
	w.serve().stop()
	w.tune(prefix.AnswerStream(), func(c *jetstream.StreamConfig) { c.MaxBytes = -1 })
	if w.pileUpAnswers() == nil {
		t.Fatal("the quota is not full")
	}
	w.serve()
	w.addDepot("bakery")
	w.plan(bakery, "r1")
}

func TestTheSizeSettingReachesExistingStreamsAndDropsNoRequest(t *testing.T) {
	w := newWorld(t)
	w.serve().stop()
	w.tune(prefix.WorkStream(), func(c *jetstream.StreamConfig) { c.Discard = jetstream.DiscardOld })
	w.serve("--nats-max-bytes", "64KiB").stop()
	if work, answers := w.streamSize(prefix.WorkStream()), w.streamSize(prefix.AnswerStream()); work != 64<<10 || answers != 64<<10 {
		t.Errorf("got %d and %d bytes", work, answers)
	}
	large := strings.Repeat(" ", 40<<10)
	w.publish(prefix.Request(), large)
	if _, err := w.js.Publish(w.ctx(), prefix.Request(), []byte(large)); err == nil {
		t.Error("a request took the place of an older one")
	}
}
