package main

import (
	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/service/client"
	"github.com/tripd/tripd/internal/service/message"
)

func newPlanCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plan --depot D --date DAY",
		Short: "Request a plan over NATS",
		Long: `Plan asks the daemon for a new version of a day, and prints the request's id. With
--wait it prints the schedules instead, as they arrive over NATS.`,
		Example: `  tripd plan --depot bakery --date 2027-01-12 --wait`,
		Args:    cobra.NoArgs,
	}
	flags := addSendFlags(cmd)
	limit := cmd.Flags().String("time-limit", "", "`time` for the search, such as 30s; unset means the daemon's setting")
	return withSettings(cmd, func(cmd *cobra.Command, _ []string, cfg *config.Config, _ *zap.Logger) error {
		if _, err := flags.readDay(cmd, cfg, false); err != nil {
			return err
		}
		request := message.Request{ID: flags.id(), Depot: flags.day.Depot, Date: flags.day.Date, TimeLimit: *limit}
		return flags.send(cmd, cfg, request.Validate, func(c *client.Client) error { return c.Request(cmd.Context(), request) })
	}, config.NATSGroup, config.DatabaseGroup)
}
