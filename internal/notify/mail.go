package notify

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"

	"github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"

	"cloudpc/internal/config"
)

// Mail sends m to one address.
func Mail(ctx context.Context, cfg config.SMTP, to string, m Message) error {
	email, err := compose(cfg.From, to, m)
	if err != nil {
		return permanentError{fmt.Errorf("mail: %w", err)}
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	return mailFailure(ctx, send(ctx, cfg, email))
}

// mailFailure sorts and words the error of a session, if there is one.
func mailFailure(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	if replyCode(err) == 0 {
		err = connectionError{cmp.Or(whyEnded(ctx), err)}
	}
	return mailError{sortRefusal(err)}
}

// mailError words a failure so that SQL can store it, whatever the server said: some answer in GBK, and at any length.
type mailError struct{ cause error }

func (e mailError) Error() string { return "mail: " + storable(e.cause.Error(), 500) }

func (e mailError) Unwrap() error { return e.cause }

func compose(from, to string, m Message) (*mail.Msg, error) {
	email := mail.NewMsg(mail.WithNoDefaultUserAgent())
	if err := email.From(from); err != nil {
		return nil, errors.New("SMTP_FROM is not an e-mail address")
	}
	if err := email.To(to); err != nil {
		return nil, errors.New("the recipient is not an e-mail address")
	}
	email.GetFrom()[0].Name = cmp.Or(email.GetFrom()[0].Name, m.Letterhead.senderName())
	sender := email.GetFrom()[0].Address
	email.SetMessageIDWithValue(m.deliveryID() + sender[strings.LastIndexByte(sender, '@'):])
	email.SetGenHeader("Auto-Submitted", "auto-generated")
	err := m.Letterhead.write(email, m.Title, m.Content)
	return email, err
}

func send(ctx context.Context, cfg config.SMTP, email *mail.Msg) error {
	client, session, err := signIn(ctx, cfg)
	if err != nil {
		return err
	}
	// An error after the server has accepted the message is ignored, because a retry would send it twice.
	err = client.SendWithSMTPClient(session, email)
	if err != nil && !email.IsDelivered() {
		return err
	}
	_ = session.Quit()
	return nil
}

// signIn opens a session that is ready for a letter. Its connection is closed when ctx ends.
func signIn(ctx context.Context, cfg config.SMTP) (*mail.Client, *smtp.Client, error) {
	host, _, err := net.SplitHostPort(cfg.Addr)
	if err != nil {
		return nil, nil, permanentError{errors.New("SMTP_ADDR is not host:port")}
	}
	// The library obeys a context only while it dials, so we make the connection ourselves.
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", cfg.Addr)
	if err != nil {
		return nil, nil, err
	}
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	transport := conn
	policy := mail.TLSMandatory
	switch cfg.TLS {
	case "tls":
		transport = tls.Client(conn, &tls.Config{ServerName: host})
		policy = mail.NoTLS // The connection is encrypted already, so STARTTLS is not wanted.
	case "none":
		policy = mail.NoTLS
	}
	client, err := mail.NewClient(host, mail.WithTLSPolicy(policy), mail.WithoutNoop(),
		mail.WithDialContextFunc(func(context.Context, string, string) (net.Conn, error) { return transport, nil }))
	if err != nil {
		return nil, nil, err
	}
	session, err := client.DialToSMTPClientWithContext(ctx)
	if err != nil {
		return nil, nil, err
	}
	if cfg.Username != "" {
		if err := session.Auth(login(session, cfg, host)); err != nil {
			return nil, nil, fmt.Errorf("signing in with SMTP_USERNAME and SMTP_PASSWORD: %w", err)
		}
	}
	return client, session, nil
}

// login picks a mechanism that the server offers. Both refuse to send a password unencrypted, except to this machine.
func login(session *smtp.Client, cfg config.SMTP, host string) smtp.Auth {
	if _, offered := session.Extension("AUTH"); slices.Contains(strings.Fields(offered), "PLAIN") {
		return smtp.PlainAuth("", cfg.Username, cfg.Password, host, false)
	}
	return smtp.LoginAuth(cfg.Username, cfg.Password, host, false)
}
