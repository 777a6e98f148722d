package daemon_test

import (
	"strings"
	"testing"

	"github.com/tripd/tripd/internal/testing/testenv"
)

func TestAClusterThatLosesItsLeaders(t *testing.T) {
	t.Parallel()
	servers := testenv.NATSCluster(t)
	var urls []string
	for _, server := range servers {
		urls = append(urls, server.URL)
	}
	w := worldOn(t, testenv.Database(t), strings.Join(urls, ","))
	w.serve("--nats-replicas", "3")
	w.addDepot("bakery")
	for _, name := range []string{prefix.WorkStream(), prefix.AnswerStream()} {
		var leader *testenv.Server
		w.until(name+" to have three current copies", func() bool {
			stream, err := w.js.Stream(w.ctx(), name)
			if err != nil {
				return false
			}
			peers := stream.CachedInfo().Cluster
			leader = servers[peers.Leader]
			return leader != nil && len(peers.Replicas) == 2 && peers.Replicas[0].Current && peers.Replicas[1].Current
		})
		leader.Kill()
		if answer := w.plan(bakery, name); answer.Cost != 12 {
			t.Errorf("got %+v", answer)
		}
		leader.Start()
	}
}
