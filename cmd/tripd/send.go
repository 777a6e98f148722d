package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/format/output"
	"github.com/tripd/tripd/internal/service/client"
	"github.com/tripd/tripd/internal/service/embedded"
	"github.com/tripd/tripd/internal/service/message"
)

// sendFlags are common to the commands that send the daemon a message.
type sendFlags struct {
	day       *dayFlags
	messageID string
	wait      bool
	timeout   time.Duration
	format    output.Format
}

func addSendFlags(cmd *cobra.Command) *sendFlags {
	f, set := &sendFlags{day: addDayFlags(cmd), format: output.Table}, cmd.Flags()
	set.StringVar(&f.messageID, "id", "", "the message's `id`; the same one again plans nothing new. Unset means a fresh one")
	set.BoolVar(&f.wait, "wait", false, "wait for the answer and print it")
	set.DurationVar(&f.timeout, "timeout", 0, "with --wait, give up after this long; unset means never")
	set.Var(&f.format, "format", "with --wait, table or json")
	return f
}

func (f *sendFlags) id() string {
	if f.messageID == "" {
		f.messageID = client.NewID()
	}
	return f.messageID
}

// readDay checks the flags. It asks the database for the depot's time zone only if the
// date or the caller needs it.
func (f *sendFlags) readDay(cmd *cobra.Command, cfg *config.Config, needsZone bool) (timezone string, err error) {
	err = errors.Join(f.day.require(),
		flagChoice(cmd.Flags(), "format", f.format, output.Table, output.JSON),
		flagFault(cmd.Flags(), "timeout", f.timeout > 0, "must be positive"))
	if err != nil || !needsZone && !message.IsRelative(string(f.day.Date)) {
		return "", err
	}
	return f.day.lookUp(cmd.Context(), *cfg)
}

// send refuses a faulty message before it looks for a server.
func (f *sendFlags) send(cmd *cobra.Command, cfg *config.Config, validate func() error, publish func(*client.Client) error) error {
	if err := validate(); err != nil {
		return err
	}
	if err := embedded.FindNATS(cmd.Context(), cfg); err != nil {
		return err
	}
	c, err := client.Connect(cfg.NATS)
	if err != nil {
		return err
	}
	defer c.Close()
	if err := publish(c); err != nil {
		return err
	}
	if f.wait {
		return f.printAnswer(cmd, c)
	}
	_, err = fmt.Fprintln(cmd.OutOrStdout(), output.Harmless(f.id()))
	return err
}

func (f *sendFlags) printAnswer(cmd *cobra.Command, c *client.Client) error {
	ctx := cmd.Context()
	if f.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, f.timeout)
		defer cancel()
	}
	answer, err := c.Wait(ctx, f.day.Day, f.id())
	if fault, ok := errors.AsType[*message.Fault](err); ok {
		code := exitInput
		if fault.Code.Passing() {
			code = exitFault
		}
		return exitWith(code, "%s: %w", fault.Code, fault)
	}
	if err != nil && ctx.Err() != nil {
		return fmt.Errorf(`no answer yet to %q, which stays queued; "tripd runs" shows how it stands`, f.id())
	}
	if err != nil {
		return err
	}
	outline, err := answer.Outline()
	if err != nil {
		return err
	}
	cmd.PrintErrf("Version %d\nIn answer to %s\n", answer.Version, output.Harmless(f.id()))
	plan := answer.Plan()
	if err := writePlan(cmd, f.format, outline, plan); err != nil {
		return err
	}
	return requireStoredSchedule(plan)
}
