// Command client asks a tripd daemon for a plan over NATS, and prints the
// schedules that come back. It uses nothing of tripd but its subjects:
//
//	tripd serve &
//	tripd import examples/bakery.json
//	eval "$(tripd connect)"
//	go run ./examples/client bakery 2030-05-14
package main

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// message has the fields that this client reads of a schedule, a planned and a
// failed message.
type message struct {
	Depot, Date, Vehicle string
	Version              int
	Trips                []trip

	RequestID     string `json:"request_id"`
	Status, Error string
	Cost          float64
}

type trip struct {
	Departure time.Time
	Stops     []struct{ Order string }
}

func main() {
	if len(os.Args) != 3 || os.Getenv("NATS_URL") == "" {
		log.Fatal("usage: NATS_URL=nats://... client DEPOT DATE")
	}
	if err := run(os.Stdout, os.Getenv("NATS_URL"), os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(out io.Writer, url, depot, date string) error {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	conn, err := nats.Connect(url)
	if err != nil {
		return err
	}
	defer conn.Close()

	// Subscribe first, so that no answer is missed. One channel keeps them in order.
	answers := make(chan *nats.Msg, 4096)
	for _, subject := range []string{"tripd.schedule.*." + date + ".*", "tripd.planned.*." + date, "tripd.failed"} {
		if _, err := conn.ChanSubscribe(subject, answers); err != nil {
			return err
		}
	}

	// JetStream acknowledges the request once it is safe. Sending the same id
	// again would plan nothing new, so a request may always be retried.
	id := rand.Text()
	request, err := json.Marshal(map[string]string{"id": id, "depot": depot, "date": date})
	if err != nil {
		return err
	}
	js, err := jetstream.New(conn)
	if err != nil {
		return err
	}
	if _, err := js.Publish(ctx, "tripd.request", request); err != nil {
		return err
	}
	return printAnswer(ctx, out, answers, id, depot)
}

// printAnswer collects schedules until the planned message, which follows them,
// says which version answers the request.
func printAnswer(ctx context.Context, out io.Writer, answers <-chan *nats.Msg, id, depot string) error {
	schedules := map[int][]message{}
	for {
		var m message
		select {
		case <-ctx.Done():
			return ctx.Err()
		case answer := <-answers:
			if err := json.Unmarshal(answer.Data, &m); err != nil {
				return err
			}
		}
		switch {
		case m.Vehicle != "" && m.Depot == depot:
			schedules[m.Version] = append(schedules[m.Version], m)
		case m.RequestID == id && m.Error != "":
			return fmt.Errorf("the request failed: %s", m.Error)
		case m.RequestID == id:
			fmt.Fprintf(out, "version %d is %s, at a cost of %.2f\n", m.Version, m.Status, m.Cost)
			for _, schedule := range schedules[m.Version] {
				for _, trip := range schedule.Trips {
					fmt.Fprintf(out, "%q leaves at %s with", schedule.Vehicle, trip.Departure.Format("15:04"))
					for _, stop := range trip.Stops {
						fmt.Fprintf(out, " %q", stop.Order)
					}
					fmt.Fprintln(out)
				}
			}
			return nil
		}
	}
}
