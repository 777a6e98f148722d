package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/tripd/tripd/cmd/tripd/internal/backup"
	"github.com/tripd/tripd/config"
	"github.com/tripd/tripd/internal/service/embedded"
)

func newBackupCommand() *cobra.Command {
	return withSettings(&cobra.Command{
		Use:   "backup FILE",
		Short: "Write all of tripd's data to a file",
		Long: `Backup writes one consistent moment of tripd's data, while daemons go on working: all of
the embedded database, or the schema tripd of a named one. It needs Postgres's pg_dump.`,
		Example: `  tripd backup /var/backups/tripd.backup`,
		Args:    cobra.ExactArgs(1),
	}, func(cmd *cobra.Command, paths []string, cfg *config.Config, _ *zap.Logger) error {
		return withDatabase(cmd.Context(), cfg, func(db backup.Database) error {
			err := backup.Write(cmd.Context(), db, paths[0])
			if err == nil {
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "Backed up to %q\n", paths[0])
			}
			return err
		})
	}, config.DatabaseGroup)
}

func newRestoreCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "restore FILE",
		Short: "Load a backup",
		Long: `Restore loads all of a backup or nothing, and migrates it to this release. Stop the
daemons first. It refuses a database in which tripd has data, unless told to replace that.`,
		Example: `  tripd restore /var/backups/tripd.backup`,
		Args:    cobra.ExactArgs(1),
	}
	replace := cmd.Flags().Bool("replace", false, "delete tripd's data in the database first")
	return withSettings(cmd, func(cmd *cobra.Command, paths []string, cfg *config.Config, _ *zap.Logger) error {
		return withDatabase(cmd.Context(), cfg, func(db backup.Database) error {
			err := backup.Restore(cmd.Context(), db, paths[0], *replace)
			if err == nil {
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "Restored from %q\n", paths[0])
			}
			return err
		})
	}, config.DatabaseGroup)
}

// withDatabase does not migrate, so that a backup can precede an upgrade.
func withDatabase(ctx context.Context, cfg *config.Config, work func(backup.Database) error) error {
	whole := cfg.DatabaseURL == ""
	release, err := embedded.UseDatabase(ctx, cfg)
	if err != nil {
		return err
	}
	return errors.Join(work(backup.Database{URL: string(cfg.DatabaseURL), Whole: whole}), release())
}
