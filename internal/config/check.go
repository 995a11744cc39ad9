package config

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/mail"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"cloudpc/internal/userinput"
)

// check parses the settings that are not plain text, and returns the first error. No error repeats a secret.
func (c *Config) check(vars map[string]string) error {
	return cmp.Or(
		c.parseClock(vars),
		c.parseSwitches(vars),
		c.parseDesktopPort(vars),
		parseRate(vars, "UCLOUD_CALLS_PER_MINUTE", DefaultCallsPerMinute, minCallsPerMinute, &c.Cloud.CallsPerMinute),
		parseRate(vars, "SMTP_PER_MINUTE", DefaultMailPerMinute, 1, &c.SMTP.PerMinute),
		c.parseTemporalRetention(vars),
		c.checkAddresses(),
		c.checkHTTP(),
		c.checkLauncherDir(),
		c.checkSecrets(),
		c.checkMail(vars),
		c.AlertWebhook.check("ALERT_WEBHOOK"),
		c.NoticeWebhook.check("NOTICE_WEBHOOK"),
	)
}

func (c *Config) parseClock(vars map[string]string) (err error) {
	zone := cmp.Or(userinput.Narrow(vars["TIMEZONE"]), "Asia/Shanghai")
	c.Zone, err = time.LoadLocation(zone)
	if err != nil || zone == "Local" {
		return fmt.Errorf("TIMEZONE: %q is not a zone name such as Asia/Shanghai", zone)
	}
	minute := cmp.Or(userinput.Narrow(vars["BILLING_MINUTE"]), "1m")
	c.Minute, err = time.ParseDuration(minute)
	if err != nil || c.Minute < 10*time.Millisecond || c.Minute > time.Minute || c.Minute%time.Millisecond != 0 {
		return fmt.Errorf("BILLING_MINUTE: %q is not a duration from 10ms to 1m", minute)
	}
	return nil
}

func (c *Config) parseSwitches(vars map[string]string) error {
	limits := strings.ToLower(cmp.Or(userinput.Narrow(vars["RATE_LIMITS"]), "on"))
	c.RateLimits = limits == "on"
	level := strings.ToUpper(cmp.Or(userinput.Narrow(vars["LOG_LEVEL"]), "INFO"))
	slogName := strings.NewReplacer("WARNING", "WARN", "CRITICAL", "ERROR").Replace(level)
	if err := c.LogLevel.UnmarshalText([]byte(slogName)); err != nil {
		return fmt.Errorf("LOG_LEVEL: %q is not DEBUG, INFO, WARN or ERROR", level)
	}
	return oneOf("RATE_LIMITS", limits, "on", "off")
}

func (c *Config) parseDesktopPort(vars map[string]string) error {
	text := cmp.Or(userinput.Narrow(vars["DESKTOP_PORT"]), "3389")
	port, err := strconv.ParseUint(text, 10, 16)
	if err != nil || port == 0 {
		return fmt.Errorf("DESKTOP_PORT: %q is not a port from 1 to 65535", text)
	}
	c.DesktopPort = int(port)
	return nil
}

// The rates at which the cloud is called and mail is sent, unless they are set.
const (
	DefaultCallsPerMinute = 600
	DefaultMailPerMinute  = 60
)

// The limits on those rates. With fewer cloud calls, one PC's start would take minutes.
const (
	minCallsPerMinute = 60
	maxPerMinute      = 60_000
)

func parseRate(vars map[string]string, name string, byDefault, least int, rate *int) error {
	text := cmp.Or(userinput.Narrow(vars[name]), strconv.Itoa(byDefault))
	parsed, err := strconv.Atoi(text)
	if err != nil || parsed < least || parsed > maxPerMinute {
		return fmt.Errorf("%s: %q is not a whole number from %d to %d", name, text, least, maxPerMinute)
	}
	*rate = parsed
	return nil
}

func oneOf(name, value string, allowed ...string) error {
	if !slices.Contains(allowed, value) {
		return fmt.Errorf("%s: %q is not one of %s", name, value, strings.Join(allowed, ", "))
	}
	return nil
}

// checkHostPort turns full-width characters in *addr into ASCII, and checks that it is empty or host:port.
func checkHostPort(name string, addr *string) error {
	*addr = userinput.Narrow(*addr)
	if *addr == "" {
		return nil
	}
	_, port, err := net.SplitHostPort(*addr)
	if _, portErr := strconv.ParseUint(port, 10, 16); err != nil || portErr != nil {
		return fmt.Errorf("%s: %q is not host:port", name, *addr)
	}
	return nil
}

func checkWebURL(name, raw string) error {
	if u, err := url.Parse(raw); err != nil || u.Host == "" || (u.Scheme != "http" && u.Scheme != "https") {
		return fmt.Errorf("%s must be an http:// or https:// address", name)
	}
	return nil
}

func (c *Config) checkAddresses() error {
	postgres := strings.HasPrefix(c.DatabaseURL, "postgres://") || strings.HasPrefix(c.DatabaseURL, "postgresql://")
	if c.DatabaseURL != "" && !postgres {
		return errors.New("DATABASE_URL must begin with postgres://; leave it empty for SQLite in DATA_DIR")
	}
	if _, err := url.Parse(c.DatabaseURL); err != nil {
		return errors.New("DATABASE_URL is not a valid URL; in its password, write / as %2F, # as %23, ? as %3F and % as %25")
	}
	return cmp.Or(
		checkHostPort("HTTP_ADDR", &c.HTTPAddr),
		checkHostPort("METRICS_ADDR", &c.MetricsAddr),
		checkHostPort("TEMPORAL_ADDRESS", &c.TemporalAddress),
		checkHostPort("TEMPORAL_LISTEN", &c.TemporalListen),
		checkHostPort("TEMPORAL_UI_ADDR", &c.TemporalUIAddr),
		checkHostPort("SIMULATOR_ADDR", &c.SimulatorAddr),
		checkHostPort("SMTP_ADDR", &c.SMTP.Addr),
		checkWebURL("UCLOUD_BASE_URL", c.Cloud.BaseURL),
	)
}

// splitList splits a setting's items again at spaces and at full-width commas, and drops empty ones.
func splitList(list []string) []string {
	return strings.Fields(strings.ReplaceAll(userinput.Narrow(strings.Join(list, " ")), ",", " "))
}

func (c *Config) checkHTTP() error {
	if (c.TLSCertFile == "") != (c.TLSKeyFile == "") {
		return errors.New("TLS_CERT_FILE and TLS_KEY_FILE must be set together")
	}
	c.CORSOrigins = splitList(c.CORSOrigins)
	c.TrustedProxies = splitList(c.TrustedProxies)
	for i, origin := range c.CORSOrigins {
		if err := checkWebURL("each of CORS_ORIGINS", origin); err != nil && origin != "*" {
			return err
		}
		c.CORSOrigins[i] = strings.TrimSuffix(origin, "/")
	}
	for _, proxy := range c.TrustedProxies {
		if _, err := netip.ParsePrefix(proxy); err != nil && net.ParseIP(proxy) == nil {
			return fmt.Errorf("TRUSTED_PROXIES: %q is not an IP address or a range such as 10.0.0.0/8", proxy)
		}
	}
	return nil
}

func (c *Config) checkSecrets() error {
	if err := userinput.Password(c.AdminPassword); c.AdminPassword != "" && err != nil {
		return fmt.Errorf("ADMIN_PASSWORD %w", err)
	}
	for name, key := range c.keys() {
		if *key != "" && len(*key) < minKeyLength {
			return fmt.Errorf("%s must have at least %d characters", name, minKeyLength)
		}
	}
	return nil
}

func (c *Config) checkMail(vars map[string]string) error {
	c.AlertEmails = splitList(c.AlertEmails)
	for _, to := range c.AlertEmails {
		if _, err := userinput.Email(to); err != nil {
			return fmt.Errorf("ALERT_EMAILS: %q %w", to, err)
		}
	}
	if c.SMTP.Addr == "" {
		if len(c.AlertEmails) > 0 {
			return errors.New("ALERT_EMAILS needs SMTP_ADDR")
		}
		return nil
	}
	if _, err := mail.ParseAddress(c.SMTP.From); err != nil {
		return errors.New("SMTP_FROM must be the sender's e-mail address")
	}
	if vars["SMTP_TLS"] == "" && c.SMTP.OnTLSPort() {
		c.SMTP.TLS = "tls"
	}
	return oneOf("SMTP_TLS", c.SMTP.TLS, "starttls", "tls", "none")
}

// OnTLSPort reports whether the port is one on which servers say nothing until TLS has begun. NetEase uses 994.
func (s SMTP) OnTLSPort() bool {
	_, port, _ := net.SplitHostPort(s.Addr)
	return port == "465" || port == "994"
}

func (w Webhook) check(prefix string) error {
	if w.URL == "" {
		return nil
	}
	if w.Format == "json" && w.Secret == "" {
		return fmt.Errorf("%s_SECRET is needed to sign the json format", prefix)
	}
	return cmp.Or(checkWebURL(prefix+"_URL", w.URL), oneOf(prefix+"_FORMAT", w.Format, "json", "wecom", "dingtalk", "feishu"))
}

// requireSet returns an error that names every one of these settings that is empty.
func requireSet(required map[string]string) error {
	var missing []string
	for name, value := range required {
		if value == "" {
			missing = append(missing, name)
		}
	}
	if len(missing) > 0 {
		slices.Sort(missing)
		return fmt.Errorf("missing settings: %s (set them in the environment or in .env)", strings.Join(missing, ", "))
	}
	return nil
}

// CheckServe returns an error if `serve` lacks a setting that it needs in this role.
func (c *Config) CheckServe(role string) error {
	if err := oneOf("--role", role, "all", "api", "worker"); err != nil {
		return err
	}
	required := map[string]string{
		"UCLOUD_PUBLIC_KEY": c.Cloud.PublicKey, "UCLOUD_PRIVATE_KEY": c.Cloud.PrivateKey, "UCLOUD_PROJECT_ID": c.Cloud.ProjectID,
	}
	if role != "all" {
		// Split roles run as several processes, which must share all of these.
		required["DATABASE_URL"] = c.DatabaseURL
		required["TEMPORAL_ADDRESS"] = c.TemporalAddress
		required["JWT_SECRET_KEY"] = c.JWTKey
		required["MASTER_ENCRYPTION_KEY"] = c.MasterKey
	}
	if err := requireSet(required); err != nil {
		return c.comments.explain(err)
	}
	if c.Minute != time.Minute && !c.Cloud.OnLoopback() {
		return errors.New("BILLING_MINUTE may differ from 1m only when UCLOUD_BASE_URL is on loopback")
	}
	return nil
}

// OnLoopback reports whether the cloud is on this host, and so a simulator.
func (c Cloud) OnLoopback() bool {
	base, err := url.Parse(c.BaseURL)
	return err == nil && isLoopback(base)
}

func isLoopback(address *url.URL) bool {
	return strings.EqualFold(address.Hostname(), "localhost") || net.ParseIP(address.Hostname()).IsLoopback()
}
