// Package config reads the settings that come from the environment or a .env file.
package config

import (
	"encoding/base64"
	"log/slog"
	"path/filepath"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // TIMEZONE must work on a host with no zone files.

	"github.com/caarlos0/env/v11"
)

// Mode says whether an installation is real or a demo. Each refuses the other's data.
type Mode string

// The modes, named after their commands.
const (
	Serve Mode = "serve"
	Demo  Mode = "demo"
)

// Cloud is how to reach CompShare.
type Cloud struct {
	PublicKey  string `env:"PUBLIC_KEY"`
	PrivateKey string `env:"PRIVATE_KEY"`
	ProjectID  string `env:"PROJECT_ID"`
	BaseURL    string `env:"BASE_URL" envDefault:"https://api.compshare.cn"`
	Region     string `env:"REGION" envDefault:"cn-wlcb"`
	Zone       string `env:"ZONE" envDefault:"cn-wlcb-01"`
	ImageID    string `env:"IMAGE_ID" envDefault:"compshareImage-1mnqn08rd1xz"`
	FirewallID string `env:"FIREWALL_ID"`

	CallsPerMinute int // parsed in check.go
}

// SMTP is how to send mail. With no address, none is sent.
type SMTP struct {
	Addr     string `env:"ADDR"`
	Username string `env:"USERNAME"`
	Password string `env:"PASSWORD"`
	From     string `env:"FROM"`
	TLS      string `env:"TLS" envDefault:"starttls"`

	PerMinute int // parsed in check.go
}

// Webhook is where to post messages. With no URL, none is posted.
type Webhook struct {
	URL    string `env:"URL"`
	Format string `env:"FORMAT" envDefault:"json"`
	Secret string `env:"SECRET"`
}

// IsRobot reports whether the webhook is a chat service's group robot.
func (w Webhook) IsRobot() bool { return w.URL != "" && w.Format != "json" }

// StandardKey returns the key that a secret of the Standard Webhooks form encodes: whsec_ and then base64. For any
// other secret it returns nil.
func (w Webhook) StandardKey() []byte {
	encoded, prefixed := strings.CutPrefix(w.Secret, "whsec_")
	key, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(encoded, "="))
	if !prefixed || err != nil || len(key) == 0 {
		return nil
	}
	return key
}

// Config is every setting; docs/configuration.md describes them.
type Config struct {
	HTTPAddr       string   `env:"HTTP_ADDR" envDefault:"127.0.0.1:8000"`
	MetricsAddr    string   `env:"METRICS_ADDR"`
	DataDir        string   `env:"DATA_DIR"`
	DatabaseURL    string   `env:"DATABASE_URL"`
	TLSCertFile    string   `env:"TLS_CERT_FILE"`
	TLSKeyFile     string   `env:"TLS_KEY_FILE"`
	CORSOrigins    []string `env:"CORS_ORIGINS"`
	TrustedProxies []string `env:"TRUSTED_PROXIES"`
	LauncherDir    string   `env:"LAUNCHER_DIR"`

	TemporalAddress   string `env:"TEMPORAL_ADDRESS"`
	TemporalNamespace string `env:"TEMPORAL_NAMESPACE" envDefault:"default"`
	TemporalListen    string `env:"TEMPORAL_LISTEN" envDefault:"127.0.0.1:7233"`
	TemporalUIAddr    string `env:"TEMPORAL_UI_ADDR" envDefault:"127.0.0.1:8233"`

	TemporalAuth TemporalAuth `envPrefix:"TEMPORAL_"`

	Cloud         Cloud  `envPrefix:"UCLOUD_"`
	SimulatorAddr string `env:"SIMULATOR_ADDR" envDefault:"127.0.0.1:0"`

	Payments Payments

	AdminPassword string `env:"ADMIN_PASSWORD"`
	JWTKey        string `env:"JWT_SECRET_KEY"`
	MasterKey     string `env:"MASTER_ENCRYPTION_KEY"`

	SMTP          SMTP     `envPrefix:"SMTP_"`
	AlertEmails   []string `env:"ALERT_EMAILS"`
	AlertWebhook  Webhook  `envPrefix:"ALERT_WEBHOOK_"`
	NoticeWebhook Webhook  `envPrefix:"NOTICE_WEBHOOK_"`

	// These are parsed in check.go, so that their errors can say what is expected.
	Mode        Mode
	Zone        *time.Location
	Minute      time.Duration
	DesktopPort int
	RateLimits  bool
	LogLevel    slog.Level

	TemporalRetention time.Duration

	comments comments
}

// demoSettings are the only ones that the demo reads, so that it can never reach anything real.
var demoSettings = []string{
	"DATA_DIR", "HTTP_ADDR", "TEMPORAL_LISTEN", "TEMPORAL_UI_ADDR", "SIMULATOR_ADDR", "METRICS_ADDR", "BILLING_MINUTE",
	"RATE_LIMITS", "TIMEZONE", "LOG_LEVEL", "CORS_ORIGINS", "TRUSTED_PROXIES", "TEMPORAL_RETENTION", "LAUNCHER_DIR",
}

// Load reads and checks the settings of one mode.
func Load(mode Mode, environment map[string]string) (*Config, error) {
	vars := map[string]string{"DATA_DIR": "./data"}
	if mode == Demo {
		vars["DATA_DIR"] = "./data-demo"
	}
	for name, value := range environment {
		if mode == Serve || slices.Contains(demoSettings, name) {
			vars[name] = value
		}
	}
	c := &Config{Mode: mode}
	if err := env.ParseWithOptions(c, env.Options{Environment: vars}); err != nil {
		return nil, err
	}
	return c, c.check(vars)
}

// Path returns a path inside the data folder.
func (c *Config) Path(name string) string { return filepath.Join(c.DataDir, name) }

// Database returns the PostgreSQL URL or the SQLite file.
func (c *Config) Database() string {
	if c.DatabaseURL != "" {
		return c.DatabaseURL
	}
	return c.Path("cloudpc.db")
}
