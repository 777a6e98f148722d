package main

import (
	"io"
	"os"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
	"golang.org/x/term"

	"github.com/tripd/tripd/config"
)

// configured is the work of a command that has settings.
type configured func(cmd *cobra.Command, args []string, cfg *config.Config, log *zap.Logger) error

// withSettings gives cmd the flags of the groups, and has it run work once the
// settings are loaded.
func withSettings(cmd *cobra.Command, work configured, groups ...config.Group) *cobra.Command {
	loader := config.Bind(cmd.Flags(), groups...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		cfg, err := loader.Load()
		if err != nil {
			return err
		}
		log, err := newLogger(cmd.ErrOrStderr(), cfg.Log)
		if err != nil {
			return err
		}
		for _, warning := range config.StrayVariables() {
			log.Warn(warning)
		}
		return work(cmd, args, cfg, log)
	}
	return cmd
}

// newLogger returns an unbuffered logger, which needs no Sync.
func newLogger(w io.Writer, settings config.Log) (*zap.Logger, error) {
	level, err := zapcore.ParseLevel(settings.Level)
	if err != nil {
		return nil, err
	}
	style := zap.NewProductionEncoderConfig()
	style.EncodeTime = zapcore.ISO8601TimeEncoder
	style.EncodeDuration = zapcore.StringDurationEncoder
	encoder := zapcore.NewJSONEncoder(style)
	if settings.Format == "console" || settings.Format == "auto" && isTerminal(w) {
		encoder = zapcore.NewConsoleEncoder(style)
	}
	return zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(w)), level)), nil
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
