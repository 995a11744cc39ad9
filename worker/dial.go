package worker

import (
	"context"
	"log/slog"

	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/log"

	"cloudpc/internal/config"
)

// quietLogger lowers the SDK's informational messages to debug, so they appear only when LOG_LEVEL is DEBUG.
type quietLogger struct{ log.Logger }

func (q quietLogger) Info(message string, pairs ...any) { q.Debug(message, pairs...) }

// Dial connects to Temporal.
func Dial(ctx context.Context, address string, cfg *config.Config) (client.Client, error) {
	o, err := clientOptions(address, cfg)
	if err != nil {
		return nil, err
	}
	return client.DialContext(ctx, o)
}

// DialLazily is Dial for a process that has work to do while Temporal is down. It connects at the first call.
func DialLazily(address string, cfg *config.Config) (client.Client, error) {
	o, err := clientOptions(address, cfg)
	if err != nil {
		return nil, err
	}
	return client.NewLazyClient(o)
}

// clientOptions applies TLS and the API key only to an outside Temporal, because the embedded one takes neither.
func clientOptions(address string, cfg *config.Config) (client.Options, error) {
	options := client.Options{
		HostPort:  address,
		Namespace: cfg.TemporalNamespace,
		Logger:    quietLogger{log.NewStructuredLogger(slog.Default())},
	}
	if cfg.TemporalAddress == "" {
		return options, nil
	}
	tlsConfig, err := cfg.TemporalAuth.TLSConfig()
	if err != nil {
		return client.Options{}, err
	}
	options.ConnectionOptions.TLS = tlsConfig
	if key := cfg.TemporalAuth.APIKey; key != "" {
		options.Credentials = client.NewAPIKeyStaticCredentials(key)
	}
	return options, nil
}
