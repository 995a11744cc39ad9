package apiserver

import (
	"context"
	"log/slog"
	"net/url"
	"time"

	"golang.org/x/sync/errgroup"

	"cloudpc/internal/i18n"
	"cloudpc/internal/notify"
	"cloudpc/store/messages"
)

const (
	// Test alerts skip the outbox, so they keep within the five posts a minute that its pace leaves of a robot's limit.
	testAlertRate, testAlertBurst = 1.0 / 30, 3
	// testAlertTimeout ends the reply before a proxy that allows 30 seconds would.
	testAlertTimeout = 25 * time.Second
	// testLettersAtOnce is the most connections that Microsoft lets one mailbox have.
	testLettersAtOnce = 3
)

var (
	testAlertTitle   = i18n.T("测试告警", "Test alert")
	testAlertContent = i18n.T("这条消息由管理后台手动发出，用于确认告警能够送达，无需处理。",
		"This was sent from the console to see that alerts arrive. Nothing is wrong.")
)

// testAlertFailure words a channel's failures. Each text ends with the error itself, which quotes the other side.
type testAlertFailure struct{ notReached, refused i18n.Text }

var testAlertFailures = map[messages.Channel]testAlertFailure{
	messages.Mail: {
		i18n.T("连不上邮件服务器，请检查 SMTP_ADDR、SMTP_TLS 和防火墙。详情：%s",
			"The mail server could not be reached. Check SMTP_ADDR, SMTP_TLS and the firewall. Details: %s"),
		i18n.T("邮件服务器拒绝了这封邮件，请检查 SMTP_USERNAME、SMTP_PASSWORD、SMTP_FROM 和收件地址。详情：%s",
			"The mail server refused the letter. Check SMTP_USERNAME, SMTP_PASSWORD, SMTP_FROM and the recipient. Details: %s"),
	},
	messages.AlertWebhook: {
		i18n.T("连不上对方服务器，请检查 ALERT_WEBHOOK_URL 和防火墙。详情：%s",
			"Its server could not be reached. Check ALERT_WEBHOOK_URL and the firewall. Details: %s"),
		i18n.T("消息未被接收，请检查 ALERT_WEBHOOK_URL、ALERT_WEBHOOK_FORMAT 和 ALERT_WEBHOOK_SECRET。详情：%s",
			"The message was not accepted. Check ALERT_WEBHOOK_URL, ALERT_WEBHOOK_FORMAT and ALERT_WEBHOOK_SECRET. Details: %s"),
	},
}

// TestAlertResult is how a test alert fared with one recipient.
type TestAlertResult struct {
	Channel   messages.Channel `json:"channel"`
	Recipient string           `json:"recipient" doc:"An e-mail address, or the webhook's host."`
	OK        bool             `json:"ok" doc:"The other side accepted the message. A robot that answers with an error code has not."`
	Error     string           `json:"error"`
}

// TestAlertResults answers a test alert.
type TestAlertResults struct {
	Results []TestAlertResult `json:"results" doc:"Empty if no alert channel is set up."`
}

// sendTestAlert makes one attempt on each channel. It goes round the outbox, because whoever asks is waiting for the
// answer, and does not want a day of retries.
func sendTestAlert(c *call, _ none) (TestAlertResults, error) {
	if err := c.limit(c.testAlerts, ""); err != nil {
		return TestAlertResults{}, err
	}
	ctx, cancel := context.WithTimeout(c.ctx, testAlertTimeout)
	defer cancel()
	own, err := c.Store.Brand(ctx)
	if err != nil {
		return TestAlertResults{}, err
	}
	m := notify.Message{
		Kind: "test", Title: testAlertTitle.In(c.lang), Content: testAlertContent.In(c.lang), CreatedAt: c.Store.Now(),
		Letterhead: notify.Letterhead{Brand: own, SiteURL: c.Config.Payments.PublicURL},
	}

	letters := make(chan []TestAlertResult, 1)
	go func() { letters <- c.mailTestAlert(ctx, m) }()
	results := []TestAlertResult{}
	if hook := c.Config.AlertWebhook; hook.URL != "" {
		address, _ := url.Parse(hook.URL) // It was checked at start.
		results = append(results, c.resultOfTest(messages.AlertWebhook, address.Host, notify.PostTest(ctx, hook, m)))
	}
	results = append(results, <-letters...)
	slog.Info("a test alert was tried", "recipients", len(results), "request_id", c.by.RequestID)
	return TestAlertResults{results}, nil
}

func (c *call) mailTestAlert(ctx context.Context, m notify.Message) []TestAlertResult {
	results := make([]TestAlertResult, len(c.Config.AlertEmails))
	var sending errgroup.Group
	sending.SetLimit(testLettersAtOnce)
	for i, to := range c.Config.AlertEmails {
		sending.Go(func() error {
			results[i] = c.resultOfTest(messages.Mail, to, notify.Mail(ctx, c.Config.SMTP, to, m))
			return nil
		})
	}
	_ = sending.Wait() // Each failure is in its result.
	return results
}

func (c *call) resultOfTest(channel messages.Channel, recipient string, err error) TestAlertResult {
	result := TestAlertResult{Channel: channel, Recipient: recipient, OK: err == nil}
	if err == nil {
		return result
	}
	text := testAlertFailures[channel].refused
	if notify.NotReached(err) {
		text = testAlertFailures[channel].notReached
	}
	result.Error = text.With(err.Error()).In(c.lang)
	return result
}
