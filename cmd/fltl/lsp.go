package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/internal/memlimit"
	"github.com/fltl-lang/fltl/lsp"
)

func (a *app) lspCommand() *cobra.Command {
	var logFile string
	command := &cobra.Command{
		Use:   "lsp [flags]",
		Short: "Run the language server on standard input and output",
		Args:  takes(0, 0, "no arguments"),
		RunE: func(command *cobra.Command, _ []string) error {
			var log io.Writer = os.Stderr
			if logFile != "" {
				file, err := os.OpenFile(logFile, os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600)
				if err != nil {
					return fmt.Errorf("cannot write the log: %w", err)
				}
				defer func() { _ = file.Close() }()
				log = file
			}
			// Fewer collections keep keystrokes quick; the server's limit makes them frequent again near the budget.
			const gcPercent = 200
			debug.SetGCPercent(gcPercent)
			// Left alone, these signals would end the process before it has removed its temporary files.
			ctx, stop := signal.NotifyContext(command.Context(), syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
			defer stop()
			err := lsp.Serve(memlimit.Own(ctx), os.Stdin, os.Stdout, log)
			if errors.Is(err, lsp.ErrNoShutdown) {
				a.raise(exitFault)
			}
			return nil
		},
	}
	command.Flags().Bool("stdio", true, "accepted for editors that pass it; there is no other transport")
	command.Flags().Int("clientProcessId", 0, "accepted for editors that pass it; the one in initialize is followed")
	_ = command.Flags().MarkHidden("clientProcessId")
	command.Flags().StringVar(&logFile, "log", "", "append the log to `FILE`, not to standard error")
	return command
}
