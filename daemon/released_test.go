package daemon_test

import (
	"archive/tar"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/klauspost/compress/zstd"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/format/output"
	"github.com/tripd/tripd/internal/service/embedded"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/mtvrptw"
)

// The files of this folder were written by the first release; see "make" there.
const formatOne = "testdata/format-1"

func (w *world) fixture(name string) []byte {
	w.Helper()
	data, err := os.ReadFile(filepath.Join(formatOne, name))
	w.must(err)
	return data
}

func TestADumpOfTheFirstReleaseOpensWhole(t *testing.T) {
	w := newWorld(t)
	w.sql(string(w.fixture("dump.sql")))
	// The dump has changed its session's search path.
	w.pool.Reset()
	w.goOnWithTheDairy(testenv.Database(t))
}

func TestTheDataFolderOfTheFirstReleaseOpensWhole(t *testing.T) {
	t.Parallel()
	w, cfg := &world{TB: t}, config.Default()
	dir := t.TempDir()
	w.unpack(w.fixture("data.tar.zst"), dir)
	cfg.DataDir = filepath.Join(dir, "data")
	stop, err := embedded.Serve(t.Context(), cfg, zap.NewNop())
	if missing, ok := errors.AsType[*embedded.NotInstalledError](err); ok {
		t.Skip("the folder cannot be opened here: ", missing.Cause())
	}
	w.must(err)
	t.Cleanup(func() { w.must(stop()) })
	worldOn(t, string(cfg.DatabaseURL), string(cfg.NATS.URL)).goOnWithTheDairy(testenv.Database(t))
}

func (w *world) unpack(archive []byte, dir string) {
	plain, err := zstd.NewReader(bytes.NewReader(archive), zstd.WithDecoderConcurrency(1))
	w.must(err)
	defer plain.Close()
	for files := tar.NewReader(plain); ; {
		file, err := files.Next()
		if errors.Is(err, io.EOF) {
			return
		}
		w.must(err)
		path := filepath.Join(dir, file.Name)
		if file.Typeflag == tar.TypeDir {
			w.must(os.MkdirAll(path, 0o700))
			continue
		}
		content, err := io.ReadAll(files)
		w.must(errors.Join(err, os.WriteFile(path, content, 0o600)))
	}
}

// goOnWithTheDairy starts a daemon on what the first release left at 06:31.
func (w *world) goOnWithTheDairy(sinkURL string) {
	w.serve("--sink-database-url", sinkURL, "--sink-table", "missing.stops")
	for _, number := range []int{1, 7, 10} {
		version, err := w.store.Version(w.ctx(), dairy, number)
		w.must(err)
		var shown bytes.Buffer
		w.must(output.Write(&shown, output.JSON, version.Problem, version.Plan))
		if want := w.fixture(fmt.Sprintf("version-%d.json", number)); !bytes.Equal(shown.Bytes(), want) {
			w.Errorf("version %d is shown as\n%s", number, &shown)
		}
		w.must(output.Write(io.Discard, output.HTML, version.Problem, version.Plan))
	}
	if waited := w.answer(dairy, "unannounced"); waited.Version != 10 || len(waited.Vehicles) != 2 {
		w.Errorf("the messages that waited give %+v", waited)
	}
	w.await(`select count(*) from tripd.sink_outbox`, "0")

	send := func(id string, kind model.EventType, at, fields string) {
		w.publish(prefix.Event(), fmt.Sprintf(`{"id": %q, "depot": "dairy", "date": %q, "type": %q, "at": "%sT%s:00+01:00"%s}`, id, date, kind, date, at, fields))
	}
	send("later", model.OrdersChanged, "07:30", "")
	if later := w.answer(dairy, "later"); later.Cost != 94.4845 || len(later.Changes.Shifted) > 0 {
		w.Errorf("with no news, the day costs %v and has the changes %+v", later.Cost, later.Changes)
	}
	const stops = `select order_id, frozen, coalesce(outcome, '-'), assumed from tripd.current_stops order by 1`
	w.expect(stops, "1 t done f; 2 t failed f; 3 t - t; 4 f - f; 5 f - f; rush f - f")

	send("back", model.EventRetracted, "07:31", `, "event_id": "order_cancelled"`)
	send("no rush", model.EventRetracted, "07:31", `, "event_id": "order_added"`)
	w.answer(dairy, "no rush")
	w.expect(stops, "1 t done f; 2 t failed f; 3 t - t; 4 f - f; 5 f - f; 6 f - f")

	w.must(w.client.Request(w.ctx(), message.Request{ID: "night", Depot: dairy.Depot, Date: date, TimeLimit: "1s"}))
	w.await(`select state, code from tripd.runs where request_id = 'night' order by id`, "done ; failed id_reused")
}

func TestPlanFilesOfTheFirstReleaseAreCheckedAndReplanned(t *testing.T) {
	w := &world{TB: t}
	var spec model.Spec
	var plan model.Plan
	w.must(errors.Join(json.Unmarshal(w.fixture("day.json"), &spec), json.Unmarshal(w.fixture("solved.json"), &plan)))
	p, err := spec.Problem()
	w.must(err)
	if broken := model.Check(p, &plan); len(broken) > 0 {
		t.Errorf("the plan breaks %v", broken)
	}
	next, err := mtvrptw.Replan(t.Context(), p, mtvrptw.Day{Current: &plan, Now: plan.Vehicles[0].Trips[0].Return.Clock}, mtvrptw.Options{})
	w.must(err)
	if len(next.Dispatched) != 1 || next.Cost != plan.Cost || len(model.Check(p, next)) > 0 {
		t.Errorf("the replan costs %v, not %v, with %d trips dispatched", next.Cost, plan.Cost, len(next.Dispatched))
	}
}
