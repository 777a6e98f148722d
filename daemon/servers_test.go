package daemon_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tripd/tripd/internal/postgres"
	"github.com/tripd/tripd/internal/service/client"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/internal/testing/testenv"
	"github.com/tripd/tripd/model"
	"github.com/tripd/tripd/storage"
)

func (w *world) file(name, content string) string {
	path := filepath.Join(w.TempDir(), name)
	w.must(os.WriteFile(path, []byte(content), 0o600))
	return path
}

func TestADayTooLargeForOneMessage(t *testing.T) {
	t.Parallel()
	settings := (&world{TB: t}).file("nats.conf", "max_payload: 1024")
	w := worldOn(t, testenv.Database(t), testenv.InstalledNATS(t, "-c", settings).URL)
	w.serve("--time-limit", "300ms")
	w.addDepot("bakery")
	w.sql(`update tripd.vehicles set active = false where id = 'van2';
		insert into tripd.orders (depot_id, service_date, id, location, demand)
		select 'bakery', '2099-06-02', kg || ' kg, number ' || n, 'a', jsonb_build_object('kg', kg) from generate_series(1, 9) n, unnest('{10, 11, 12}'::int[]) kg`)
	answer := w.plan(bakery, "r1")
	if trips := answer.Vehicles[0]; !trips.Truncated || len(trips.Trips) == 0 || !answer.Truncated || len(answer.Unassigned) == 0 {
		t.Errorf("got %+v", answer)
	}
	w.expect(`select (select count(*) from tripd.current_stops), (select count(*) from tripd.current_unassigned)`, "12 18")
	w.audit()
}

// certificate returns the files of a certificate for loopback that vouches for itself.
func (w *world) certificate() (cert, key string) {
	public, private, err := ed25519.GenerateKey(nil)
	w.must(err)
	template := &x509.Certificate{
		NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, IsCA: true, BasicConstraintsValid: true,
	}
	template.Subject.CommonName = "test"
	signed, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	w.must(err)
	secret, err := x509.MarshalPKCS8PrivateKey(private)
	w.must(err)
	return w.file("cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}))),
		w.file("key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret})))
}

func TestNATSWithCredentialsTLSAndAPrefix(t *testing.T) {
	w := newWorld(t)
	cert, key := w.certificate()
	bus := testenv.InstalledNATS(t, "--user", "tripd", "--pass", "right horse", "--tlsverify", "--tlscert", cert, "--tlskey", key, "--tlscacert", cert)
	w.settings = append(w.settings, "--nats-url", bus.URL, "--subject-prefix", "acme.fleet",
		"--nats-tls-ca", cert, "--nats-tls-cert", cert, "--nats-tls-key", key, "--nats-user", "tripd")

	if err := <-w.launch("--nats-password", "wrong horse").done; !errors.Is(err, nats.ErrAuthorization) || strings.Contains(err.Error(), "horse") {
		t.Errorf("a wrong password gave %v", err)
	}
	w.settings = append(w.settings, "--nats-password", "right horse")
	w.serve()
	cfg, err := loadSettings(w.settings)
	w.must(err)
	c, err := client.Connect(cfg.NATS)
	w.must(err)
	defer c.Close()
	w.addDepot("bakery")
	if answer, err := c.Plan(w.ctx(), message.Request{ID: "r1", Depot: "bakery", Date: date}); err != nil || answer.Cost != 12 {
		t.Errorf("got %+v, %v", answer, err)
	}
}

func TestBehindPgBouncer(t *testing.T) {
	t.Parallel()
	direct := testenv.Database(t)
	w := worldOn(t, direct, testenv.NATS(t).URL)
	url := testenv.PgBouncer(t, direct)
	w.settings = append(w.settings, "--database-url", url, "--sink-database-url", url, "--time-limit", "300ms", "--orders-query", "select * from tripd.orders")
	first, second := w.launch(), w.launch()
	first.await()
	second.await()

	pool, err := postgres.Open(w.ctx(), "PgBouncer", url)
	w.must(err)
	defer pool.Close()
	w.store = storage.New(pool)
	w.addDepot("bakery")
	town, _ := w.addTown("town", 8, 1)
	w.request(town, "r1")
	w.plan(bakery, "r1")
	w.event("e1", model.OrderAdded, "05:00", orderD)
	w.audit()
	w.expect(`select count(*) from tripd.runs where state = 'done' and attempts = 1`, "3")
	w.await(`select order_id from tripd_stops where depot_id = 'bakery' order by 1`, "a; b; c; d")
}
