package main

import (
	"cmp"
	"errors"
	"strconv"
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
}

func newEventCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "event TYPE --depot D --date DAY",
		Short: "Tell the daemon what has happened, so that it replans",
		Long: `Event sends one event over NATS and prints its id, or with --wait the new plan.

  orders_changed                    the day's orders in Postgres were added to or edited
  order_added      --order JSON     add or replace an order
  order_cancelled  --order-id ID
  stop_done        --order-id ID    service ended at --at
  stop_failed      --order-id ID    the stop is not tried again
  vehicle_delayed  --vehicle-id ID --delay TIME
  vehicle_down     --vehicle-id ID  its undelivered orders are loaded afresh
  vehicle_up       --vehicle-id ID`,
		Example: `  tripd event vehicle_delayed --depot bakery --date 2027-01-12 --vehicle-id van1 --delay 15m \
      --at 2027-01-12T06:30:00+01:00 --wait`,
		Args: cobra.MaximumNArgs(1),
	}
	c, set := &eventCommand{sendFlags: addSendFlags(cmd)}, cmd.Flags()
	set.StringVar((*string)(&c.event.Type), "type", "", "the event's `TYPE`, in place of the argument")
	set.StringVar(&c.at, "at", "", "when it happened, as an RFC 3339 `time`; unset means now")
	set.StringVar(&c.order, "order", "", "the order, as `JSON`")
	set.StringVar(&c.event.OrderID, "order-id", "", "the order's `id`")
	set.StringVar(&c.event.VehicleID, "vehicle-id", "", "the vehicle's `id`")
	set.StringVar(&c.delay, "delay", "", "the delay: seconds, or a `time` such as 15m")
	return withSettings(cmd, c.run, config.NATSGroup, config.DatabaseGroup)
}

func (c *eventCommand) run(cmd *cobra.Command, args []string, cfg *config.Config, _ *zap.Logger) error {
	if err := c.readFlags(cmd, args); err != nil {
		return err
	}
	event := message.Event{Depot: c.day.Depot, Date: c.day.Date, Event: c.event}
	return c.send(cmd, cfg, event.Validate, func(to *client.Client) error { return to.Event(cmd.Context(), event) })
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
	var atErr, delayErr, orderErr error
	e.At, atErr = time.Parse(time.RFC3339, cmp.Or(c.at, time.Now().Format(time.RFC3339)))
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
	return errors.Join(orderErr,
		flagFault(set, "at", atErr == nil, "must be an RFC 3339 time, such as 2027-01-12T06:30:00+01:00"),
		flagFault(set, "delay", delayErr == nil, "must be seconds, or a time such as 15m"))
}
