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

// check parses the settings that are not plain text, and returns the first fault. It never repeats a secret.
func (c *Config) check(vars map[string]string) error {
	return cmp.Or(c.parseClock(vars), c.parseSwitches(vars), c.checkAddresses(), c.checkHTTP(), c.checkSecrets(), c.checkMail(),
		c.AlertWebhook.check("ALERT_WEBHOOK"), c.NoticeWebhook.check("NOTICE_WEBHOOK"))
}

func (c *Config) parseClock(vars map[string]string) (err error) {
	zone := cmp.Or(userinput.Narrow(vars["TIMEZONE"]), "Asia/Shanghai")
	if c.Zone, err = time.LoadLocation(zone); err != nil || zone == "Local" {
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
	if c.LogLevel.UnmarshalText([]byte(strings.NewReplacer("WARNING", "WARN", "CRITICAL", "ERROR").Replace(level))) != nil {
		return fmt.Errorf("LOG_LEVEL: %q is not DEBUG, INFO, WARN or ERROR", level)
	}
	return oneOf("RATE_LIMITS", limits, "on", "off")
}

func oneOf(name, value string, allowed ...string) error {
	if !slices.Contains(allowed, value) {
		return fmt.Errorf("%s: %q is not one of %s", name, value, strings.Join(allowed, ", "))
	}
	return nil
}

func address(name string, addr *string) error {
	if *addr = userinput.Narrow(*addr); *addr == "" {
		return nil
	}
	_, port, err := net.SplitHostPort(*addr)
	if _, portErr := strconv.ParseUint(port, 10, 16); err != nil || portErr != nil {
		return fmt.Errorf("%s: %q is not host:port", name, *addr)
	}
	return nil
}

func webURL(name, raw string) error {
	if u, err := url.Parse(raw); err != nil || u.Host == "" || (u.Scheme != "http" && u.Scheme != "https") {
		return fmt.Errorf("%s must be an http:// or https:// address", name)
	}
	return nil
}

func (c *Config) checkAddresses() error {
	if c.DatabaseURL != "" && !strings.HasPrefix(c.DatabaseURL, "postgres://") && !strings.HasPrefix(c.DatabaseURL, "postgresql://") {
		return errors.New("DATABASE_URL must begin with postgres://; leave it empty for SQLite in DATA_DIR")
	}
	return cmp.Or(address("HTTP_ADDR", &c.HTTPAddr), address("METRICS_ADDR", &c.MetricsAddr), address("TEMPORAL_ADDRESS", &c.TemporalAddress),
		address("TEMPORAL_LISTEN", &c.TemporalListen), address("TEMPORAL_UI_ADDR", &c.TemporalUIAddr),
		address("SIMULATOR_ADDR", &c.SimulatorAddr), address("SMTP_ADDR", &c.SMTP.Addr), webURL("UCLOUD_BASE_URL", c.Cloud.BaseURL))
}

func tidy(list []string) []string {
	return strings.Fields(strings.ReplaceAll(userinput.Narrow(strings.Join(list, " ")), ",", " "))
}

func (c *Config) checkHTTP() error {
	if (c.TLSCertFile == "") != (c.TLSKeyFile == "") {
		return errors.New("TLS_CERT_FILE and TLS_KEY_FILE must be set together")
	}
	c.CORSOrigins, c.TrustedProxies = tidy(c.CORSOrigins), tidy(c.TrustedProxies)
	for i, origin := range c.CORSOrigins {
		if err := webURL("each of CORS_ORIGINS", origin); err != nil && origin != "*" {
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

func (c *Config) checkMail() error {
	c.AlertEmails = tidy(c.AlertEmails)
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
	return oneOf("SMTP_TLS", c.SMTP.TLS, "starttls", "tls", "none")
}

func (w Webhook) check(prefix string) error {
	if w.URL == "" {
		return nil
	}
	if w.Format == "json" && w.Secret == "" {
		return fmt.Errorf("%s_SECRET is needed to sign the json format", prefix)
	}
	return cmp.Or(webURL(prefix+"_URL", w.URL), oneOf(prefix+"_FORMAT", w.Format, "json", "wecom", "dingtalk", "feishu"))
}

// present names the settings that are empty.
func present(required map[string]string) error {
	var missing []string
	for name, value := range required {
		if value == "" {
			missing = append(missing, name)
		}
	}
	if slices.Sort(missing); len(missing) > 0 {
		return fmt.Errorf("missing settings: %s (set them in the environment or in .env)", strings.Join(missing, ", "))
	}
	return nil
}

// CheckServe names what `serve` needs in a role and does not have.
func (c *Config) CheckServe(role string) error {
	if err := oneOf("--role", role, "all", "api", "worker"); err != nil {
		return err
	}
	required := map[string]string{
		"UCLOUD_PUBLIC_KEY": c.Cloud.PublicKey, "UCLOUD_PRIVATE_KEY": c.Cloud.PrivateKey, "UCLOUD_PROJECT_ID": c.Cloud.ProjectID,
	}
	if role != "all" {
		required["DATABASE_URL"], required["TEMPORAL_ADDRESS"] = c.DatabaseURL, c.TemporalAddress
		required["JWT_SECRET_KEY"], required["MASTER_ENCRYPTION_KEY"] = c.JWTKey, c.MasterKey
	}
	if err := present(required); err != nil {
		return err
	}
	cloud, _ := url.Parse(c.Cloud.BaseURL)
	if host := cloud.Hostname(); c.Minute != time.Minute && host != "localhost" && !net.ParseIP(host).IsLoopback() {
		return errors.New("BILLING_MINUTE may differ from 1m only when UCLOUD_BASE_URL is on loopback")
	}
	return nil
}
