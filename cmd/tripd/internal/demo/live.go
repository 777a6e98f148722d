package demo

import (
	"context"
	"fmt"
	"net"
	"net/url"
	"regexp"
	"time"

	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/examples"
	"github.com/tripd/tripd/model"
)

// Live serves a day that is about to begin, with writing on, until ctx ends. It calls
// ready with the address of the day's page.
func Live(ctx context.Context, log *zap.Logger, ready func(address string)) error {
	spec, err := opening(time.Now())
	if err != nil {
		return err
	}
	cfg := config.Default()
	cfg.HTTP.Addr, cfg.HTTP.Write = "127.0.0.1:0", true
	return withDaemon(ctx, log, cfg, spec, func(page net.Addr) error {
		if _, err := request(ctx, cfg, spec); err != nil {
			return err
		}
		ready(fmt.Sprintf("http://%s/day?%s", page, url.Values{"depot": {spec.Depot.ID}, "date": {spec.Date}}.Encode()))
		<-ctx.Done()
		return nil
	})
}

var wallClock = regexp.MustCompile(`"\d\d:\d\d"`)

// opening returns the example with all its times moved, so that the work begins a few minutes from now.
func opening(now time.Time) (*model.Spec, error) {
	const step = 5 * time.Minute
	spec, zone, err := read(examples.Bakery)
	if err != nil {
		return nil, err
	}
	minutes := func(clock string) int {
		var hour, minute int
		_, _ = fmt.Sscanf(clock, "%d:%d", &hour, &minute) // The example's clocks are well formed.
		return 60*hour + minute
	}
	opens := now.Add(2 * step).Truncate(step).In(zone)
	shift := minutes(opens.Format("15:04")) - minutes(string(spec.Depot.Open))
	spec, _, err = read(wallClock.ReplaceAllStringFunc(examples.Bakery, func(quoted string) string {
		at := minutes(quoted[1:]) + shift
		return fmt.Sprintf(`"%02d:%02d"`, at/60, at%60)
	}))
	if err == nil {
		// With the depot open already, a driver's tap is believed from the first minute.
		early := max(0, minutes(opens.Format("15:04"))-60)
		spec.Date, spec.Depot.Open = opens.Format(time.DateOnly), model.TimeSpec(fmt.Sprintf("%02d:%02d", early/60, early%60))
	}
	return spec, err
}
