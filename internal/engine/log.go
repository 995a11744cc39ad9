package engine

import (
	"context"
	"log/slog"
	"os"
	"sync/atomic"

	"go.temporal.io/server/common/log/tag"
)

// logger passes the server's log to slog, one level lower, because the server retries what it calls errors and its
// warnings concern clusters. While it starts or stops, calls between its parts are bound to fail, so its errors are
// then logged only for debugging.
type logger struct{ startingOrStopping atomic.Bool }

func (*logger) Debug(string, ...tag.Tag) {}
func (*logger) Info(string, ...tag.Tag)  {}

func (*logger) Warn(msg string, tags ...tag.Tag) { write(slog.LevelDebug, msg, tags) }

func (l *logger) Error(msg string, tags ...tag.Tag) {
	if l.startingOrStopping.Load() {
		write(slog.LevelDebug, msg, tags)
		return
	}
	write(slog.LevelWarn, msg, tags)
}

func (*logger) DPanic(msg string, tags ...tag.Tag) { write(slog.LevelError, msg, tags) }

func (*logger) Panic(msg string, tags ...tag.Tag) {
	write(slog.LevelError, msg, tags)
	panic(msg)
}

// Fatal must not return: its callers go on as if they had succeeded.
func (*logger) Fatal(msg string, tags ...tag.Tag) {
	write(slog.LevelError, msg, tags)
	os.Exit(1)
}

func write(level slog.Level, msg string, tags []tag.Tag) {
	ctx := context.Background()
	if !slog.Default().Enabled(ctx, level) {
		return
	}
	attrs := []slog.Attr{slog.String("from", "temporal")}
	for _, t := range tags {
		attrs = append(attrs, slog.Any(t.Key(), t.Value()))
	}
	slog.LogAttrs(ctx, level, msg, attrs...)
}
