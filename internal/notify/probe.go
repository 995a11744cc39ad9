package notify

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/mail"
	"net/url"
	"slices"
	"strings"

	"cloudpc/internal/config"
)

// ProbeMail goes as far as a letter to these recipients would go before its text, and so sends nothing.
func ProbeMail(ctx context.Context, cfg config.SMTP, recipients []string) error {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	return mailFailure(ctx, offerEnvelope(ctx, cfg, recipients))
}

func offerEnvelope(ctx context.Context, cfg config.SMTP, recipients []string) error {
	from, err := mail.ParseAddress(cfg.From)
	if err != nil {
		return errors.New("SMTP_FROM is not an e-mail address")
	}
	_, session, err := signIn(ctx, cfg)
	if err != nil {
		return err
	}
	defer func() { _ = session.Quit() }()
	if err := session.Mail("<" + from.Address + ">"); err != nil {
		return fmt.Errorf("sending as SMTP_FROM (%s): %w", from.Address, err)
	}
	for _, to := range recipients {
		if err := session.Rcpt("<" + to + ">"); err != nil {
			return fmt.Errorf("sending to %s: %w", to, err)
		}
	}
	return nil
}

// ProbeWebhook finds out whether a webhook's server answers, and posts nothing. It leaves the query out, since some
// services act on any request that has their key.
func ProbeWebhook(ctx context.Context, hook config.Webhook) error {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	address, _, _ := strings.Cut(hook.URL, "?")
	req, err := http.NewRequestWithContext(ctx, http.MethodHead, address, nil)
	if err != nil {
		return errors.New("the URL is not valid")
	}
	req.Header.Set("User-Agent", "cloudpc")
	return exchange(req, hook, judgeProbeReply)
}

// ErrRedirect is a probe's finding that may hold only for HEAD, and not for posts.
var ErrRedirect = errors.New("it answers with a redirect, which posts do not follow")

// judgeProbeReply takes nearly any status, because a receiver need not expect HEAD. A robot's URL is not its own
// without the query, so its redirect says nothing.
func judgeProbeReply(hook config.Webhook, _ *url.URL, status int, _ []byte) error {
	switch {
	case status >= http.StatusBadGateway && status <= http.StatusGatewayTimeout:
		return statusError(status)
	case status >= http.StatusMultipleChoices && status < http.StatusBadRequest && !hook.IsRobot():
		return ErrRedirect
	}
	return nil
}

// CheckFormat returns an error if the URL is at a chat service whose format the webhook does not have. Such a robot
// drops every message, and still answers HTTP 200.
func CheckFormat(hook config.Webhook) error {
	u, err := url.Parse(hook.URL)
	if err != nil {
		return errors.New("the URL is not valid")
	}
	for format, r := range robots {
		if format != hook.Format && slices.Contains(r.hosts, strings.ToLower(u.Hostname())) {
			return fmt.Errorf("a robot at %s needs the format %s, and not %s", u.Hostname(), format, hook.Format)
		}
	}
	return nil
}

// PostTest is Post for a test message. It also fails if a robot was taken for a json receiver, for which any 2xx
// status would otherwise count as delivery.
func PostTest(ctx context.Context, hook config.Webhook, m Message) error {
	if err := CheckFormat(hook); err != nil {
		return err
	}
	return post(ctx, hook, m, judgeTestReply)
}

func judgeTestReply(hook config.Webhook, u *url.URL, status int, reply []byte) error {
	if err := judgeReply(hook, u, status, reply); err != nil {
		return err
	}
	// Feishu's field, "code", is left alone, because many a json receiver answers 200 in it.
	var refusal struct{ ErrCode int }
	_ = json.Unmarshal(reply, &refusal) // A json receiver may answer with anything.
	if refusal.ErrCode != 0 {
		return fmt.Errorf("it answered with errcode %d, as a chat robot refuses; set the format to the robot's", refusal.ErrCode)
	}
	return nil
}
