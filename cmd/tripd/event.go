package main

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/format/strictjson"
	"github.com/tripd/tripd/internal/service/client"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/model"
)

type eventCommand struct {
	*sendFlags
	event            model.Event
	at, order, delay string
	windows          []string
}

func newEventCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "event TYPE --depot D --date DAY",
		Short: "Tell the daemon what has happened, so that it replans",
		Long: `Event sends one event over NATS and prints its id, or with --wait the new plan.

  orders_changed                     the day's orders in Postgres were added to or edited
  order_added      --order JSON      add or replace an order
  order_cancelled  --order-id ID
  order_assigned   --order-id ID     pin it to --vehicle-id, or without one free it
  order_retried    --order-id ID     plan a failed stop again, in any --window
  stop_done        --order-id ID     service ended at --at
  stop_failed      --order-id ID     the stop is not tried again, unless it is retried
  vehicle_delayed  --vehicle-id ID --delay TIME
  vehicle_down     --vehicle-id ID   its undelivered orders are loaded afresh
  vehicle_up       --vehicle-id ID
  event_retracted  --event-id ID     plan as if that event had never come`,
		Example: `  tripd event vehicle_delayed --depot bakery --date today --vehicle-id van1 --delay 15m --at 06:30 --wait
  tripd event order_retried --depot bakery --date today --order-id B107 --window 11:00-12:30`,
		Args: cobra.MaximumNArgs(1),
	}
	c, set := &eventCommand{sendFlags: addSendFlags(cmd)}, cmd.Flags()
	set.StringVar((*string)(&c.event.Type), "type", "", "the event's `TYPE`, in place of the argument")
	set.StringVar(&c.at, "at", "", "when it happened, as a `time` such as 06:30 on the depot's clock, or in RFC 3339; unset means now")
	set.StringVar(&c.order, "order", "", "the order, as `JSON`")
	set.StringVar(&c.event.OrderID, "order-id", "", "the order's `id`")
	set.StringVar(&c.event.VehicleID, "vehicle-id", "", "the vehicle's `id`")
	set.StringVar(&c.event.EventID, "event-id", "", "the `id` of the event to retract")
	set.StringArrayVar(&c.windows, "window", nil, "a `window` for the new attempt, such as 11:00-12:30; may be repeated")
	set.StringVar(&c.delay, "delay", "", "the delay: seconds, or a `time` such as 15m")
	return withSettings(cmd, c.run, config.NATSGroup, config.DatabaseGroup)
}

func (c *eventCommand) run(cmd *cobra.Command, args []string, cfg *config.Config, _ *zap.Logger) error {
	if err := c.readFlags(cmd, args); err != nil {
		return err
	}
	timezone, err := c.readDay(cmd, cfg, wallClock.MatchString(c.at))
	if err != nil {
		return err
	}
	if c.event.At, err = c.moment(timezone); err != nil {
		return err
	}
	event := message.Event{Depot: c.day.Depot, Date: c.day.Date, Event: c.event}
	return c.send(cmd, cfg, event.Validate, func(to *client.Client) error { return to.Event(cmd.Context(), event) })
}

var wallClock = regexp.MustCompile(`^\d{1,3}:\d\d(:\d\d)?$`)

// moment reads --at. A wall clock is on the event's day, in the depot's time zone.
func (c *eventCommand) moment(timezone string) (time.Time, error) {
	if c.at == "" {
		return time.Now().Truncate(time.Second), nil
	}
	at, err := time.Parse(time.RFC3339, c.at)
	if wallClock.MatchString(c.at) {
		var calendar *model.Calendar
		if calendar, err = model.NewCalendar(string(c.day.Date), timezone); err != nil {
			return at, err
		}
		at, err = calendar.Time(model.TimeSpec(c.at))
	}
	if err != nil {
		err = &model.InputError{Field: "--at", Value: c.at, Cause: "must be a time such as 06:30 or 2027-01-12T06:30:00+01:00"}
	}
	return at, err
}

// readWindows takes FROM-TO, or FROM/TO for times that have hyphens of their own.
func (c *eventCommand) readWindows() (*[]model.WindowSpec, error) {
	if c.windows == nil {
		return nil, nil
	}
	var windows []model.WindowSpec
	for _, text := range c.windows {
		from, to, found := strings.Cut(text, "/")
		if !found {
			from, to, found = strings.Cut(text, "-")
		}
		if !found {
			return nil, &model.InputError{Field: "--window", Value: text, Cause: "must be two times, such as 11:00-12:30"}
		}
		windows = append(windows, model.WindowSpec{model.TimeSpec(strings.TrimSpace(from)), model.TimeSpec(strings.TrimSpace(to))})
	}
	return &windows, nil
}

func (c *eventCommand) readFlags(cmd *cobra.Command, args []string) error {
	set, e := cmd.Flags(), &c.event
	e.ID = c.id()
	if len(args) > 0 {
		if err := flagFault(set, "type", string(e.Type) == args[0], "contradicts the argument"); err != nil {
			return err
		}
		e.Type = model.EventType(args[0])
	}
	var windowsErr, delayErr, orderErr error
	e.Windows, windowsErr = c.readWindows()
	if c.delay != "" {
		if e.Delay, delayErr = strconv.ParseFloat(c.delay, 64); delayErr != nil {
			var length time.Duration
			length, delayErr = time.ParseDuration(c.delay)
			e.Delay = length.Seconds()
		}
	}
	if c.order != "" {
		e.Order = &model.OrderSpec{}
		orderErr = strictjson.Decode("--order", []byte(c.order), e.Order, nil)
	}
	return errors.Join(orderErr, windowsErr, flagFault(set, "delay", delayErr == nil, "must be seconds, or a time such as 15m"))
}
