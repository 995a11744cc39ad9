// Command cloudpc rents GPU cloud PCs by the minute: the API, the workflows, the web apps and the books.
package main

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"cloudpc/internal/config"
)

// version is set by the linker in a release.
var version string

func currentVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "dev"
}

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "version", Short: "Print the version", Args: cobra.NoArgs,
		Run: func(*cobra.Command, []string) {
			fmt.Printf("cloudpc %s (%s, %s/%s)\n", currentVersion(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
		},
	}
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second signal kills at once.
	root := &cobra.Command{
		Use: "cloudpc", Short: "Rent GPU cloud PCs by the minute", Version: currentVersion(),
		SilenceUsage: true, SilenceErrors: true, CompletionOptions: cobra.CompletionOptions{HiddenDefaultCmd: true},
	}
	root.AddCommand(demoCommand(), serveCommand(), simulatorCommand(), temporalCommand(), auditCommand(), adminCommand(),
		backupCommand(), restoreCommand(), copyToPostgresCommand(), doctorCommand(), versionCommand())
	if err := root.ExecuteContext(ctx); err != nil {
		fmt.Fprintln(os.Stderr, "cloudpc:", oneLine(err))
		os.Exit(1)
	}
}

func oneLine(err error) string { return strings.Join(strings.Fields(err.Error()), " ") }

// loadConfig reads a mode's settings, and applies those that hold for the whole process.
func loadConfig(mode config.Mode) (*config.Config, error) {
	environment, err := config.ReadEnvironment()
	if err != nil {
		return nil, err
	}
	cfg, err := environment.Load(mode)
	if err != nil {
		return nil, err
	}
	time.Local = cfg.Zone // Times are written in this zone everywhere.
	options := &slog.HandlerOptions{Level: cfg.LogLevel}
	slog.SetDefault(slog.New(slog.NewJSONHandler(os.Stderr, options)))
	if stderr, err := os.Stderr.Stat(); err == nil && stderr.Mode()&os.ModeCharDevice != 0 {
		slog.SetDefault(slog.New(slog.NewTextHandler(os.Stderr, options))) // On a terminal, text is easier to read.
	}
	return cfg, nil
}

// remarksOnSettings is empty if .env cannot be read, which loadConfig reports.
func remarksOnSettings() []config.Remark {
	environment, _ := config.ReadEnvironment()
	return environment.Remarks()
}

// loadServerConfig is loadConfig with a warning for each doubtful setting. It warns after a failure too, because a
// misspelt name is the likeliest reason for a missing one.
func loadServerConfig() (*config.Config, error) {
	cfg, err := loadConfig(config.Serve)
	for _, remark := range remarksOnSettings() {
		slog.Warn(remark.Text)
	}
	return cfg, err
}
