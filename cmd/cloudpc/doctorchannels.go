package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"cloudpc/internal/config"
	"cloudpc/internal/notify"
)

// checkChannels tries mail and the webhooks as far as it can without sending a message.
func (d *doctor) checkChannels(ctx context.Context) {
	if d.cfg.SMTP.Addr != "" {
		d.check(ctx, "mail", mailRemedy(d.cfg.SMTP), d.mail)
	}
	d.checkWebhook(ctx, "alert webhook", "ALERT_WEBHOOK", d.cfg.AlertWebhook)
	d.checkWebhook(ctx, "notice webhook", "NOTICE_WEBHOOK", d.cfg.NoticeWebhook)
	if len(d.cfg.AlertEmails) == 0 && d.cfg.AlertWebhook.URL == "" {
		printVerdict("warn", "alerts", "neither ALERT_EMAILS nor ALERT_WEBHOOK_URL is set, so alerts show only in the console")
		return
	}
	printVerdict("skip", "alerts", "that one arrives is proved only by \"Send a test alert\", on the console's Alerts page")
}

func mailRemedy(smtp config.SMTP) string {
	if smtp.OnTLSPort() && smtp.TLS != "tls" {
		return "This port expects TLS from the first byte: set SMTP_TLS=tls, or remove SMTP_TLS."
	}
	return "Check SMTP_ADDR, SMTP_TLS, SMTP_USERNAME, SMTP_PASSWORD and SMTP_FROM. " +
		"Many providers want an authorisation code as the password, and many hosts block port 25."
}

func (d *doctor) mail(ctx context.Context) (string, error) {
	smtp := d.cfg.SMTP
	steps := []string{"connected to " + smtp.Addr + " over TLS", "signed in", "the sender is accepted"}
	if smtp.TLS == "none" {
		steps[0] = "connected to " + smtp.Addr + " without encryption"
	}
	if smtp.Username == "" {
		steps[1] = "did not sign in, since SMTP_USERNAME is not set"
	}
	if len(d.cfg.AlertEmails) > 0 {
		steps[2] = "the sender and ALERT_EMAILS are accepted"
	}
	return strings.Join(steps, "; ") + "; no letter was sent", notify.ProbeMail(ctx, smtp, d.cfg.AlertEmails)
}

func (d *doctor) checkWebhook(ctx context.Context, name, prefix string, hook config.Webhook) {
	if hook.URL == "" {
		return
	}
	remedy := fmt.Sprintf("Check %[1]s_URL and %[1]s_FORMAT, and that this host can reach that one.", prefix)
	d.check(ctx, name, remedy, func(ctx context.Context) (string, error) {
		if err := notify.CheckFormat(hook); err != nil {
			return "", err
		}
		err := notify.ProbeWebhook(ctx, hook)
		if errors.Is(err, notify.ErrRedirect) {
			return "", caution{fmt.Errorf("%w; set %s_URL to the final address", err, prefix)}
		}
		if err != nil {
			return "", err
		}
		if hook.Format == "json" && strings.HasPrefix(hook.Secret, "whsec_") && hook.StandardKey() == nil {
			return "", caution{errors.New(prefix + "_SECRET is not base64 after whsec_, so no Standard Webhooks library can use it")}
		}
		return "its server answers; nothing was posted, so the path, the key and the secret are not proved", nil
	})
}
