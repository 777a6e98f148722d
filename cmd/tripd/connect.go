package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/service/embedded"
)

func newConnectCommand() *cobra.Command {
	return withSettings(&cobra.Command{
		Use:   "connect",
		Short: "Print how to connect psql and a NATS client",
		Long: `Print how to connect psql and a NATS client to the daemon's servers, as shell
variables that both read. The output holds passwords. They go in variables because
other users of the machine can see a command's arguments.`,
		Example: `  eval "$(tripd connect)"
  psql -c 'select * from tripd.current_plans'`,
		Args: cobra.NoArgs,
	}, connect, config.DatabaseGroup, config.NATSGroup)
}

func connect(cmd *cobra.Command, _ []string, cfg *config.Config, _ *zap.Logger) error {
	if err := embedded.FindNATS(cmd.Context(), cfg); err != nil {
		return err
	}
	if err := embedded.FindDatabase(cmd.Context(), cfg); err != nil {
		return err
	}
	db, err := pgconn.ParseConfig(string(cfg.DatabaseURL))
	if err != nil {
		return errors.New("the PG* variables that are set do not fit the database's URL")
	}
	var script strings.Builder
	export := func(name, value string) {
		if value != "" {
			fmt.Fprintf(&script, "export %s='%s'\n", name, strings.ReplaceAll(value, "'", `'\''`))
		}
	}
	script.WriteString("# Run: eval \"$(tripd connect)\"\n\n# Then: psql\n")
	export("DATABASE_URL", string(cfg.DatabaseURL))
	export("PGHOST", db.Host)
	export("PGPORT", strconv.Itoa(int(db.Port)))
	export("PGDATABASE", db.Database)
	export("PGUSER", db.User)
	export("PGPASSWORD", db.Password)
	fmt.Fprintf(&script, "\n# And: nats sub '%s.schedule.>'\n", cfg.NATS.Prefix)
	export("NATS_URL", string(cfg.NATS.URL))
	export("NATS_USER", cfg.NATS.User)
	export("NATS_PASSWORD", string(cfg.NATS.Password))
	export("NATS_TOKEN", string(cfg.NATS.Token))
	export("NATS_CREDS", cfg.NATS.Credentials)
	export("NATS_CA", cfg.NATS.CA)
	export("NATS_CERT", cfg.NATS.Cert)
	export("NATS_KEY", cfg.NATS.Key)
	_, err = io.WriteString(cmd.OutOrStdout(), script.String())
	return err
}
