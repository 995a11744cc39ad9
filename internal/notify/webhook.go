package notify

import (
	"bytes"
	"cmp"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"cloudpc/internal/config"
)

const maxReplyBytes = 64 << 10

// webClient follows no redirects, because one would hand the message to a host that nobody configured.
var webClient = &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}

// Post sends m to a webhook. Its errors name only the URL's host, because the rest is often the key.
func Post(ctx context.Context, hook config.Webhook, m Message) error {
	return post(ctx, hook, m, judgeReply)
}

// judge returns the error that a webhook's reply stands for, if any.
type judge func(hook config.Webhook, u *url.URL, status int, reply []byte) error

func post(ctx context.Context, hook config.Webhook, m Message, judge judge) error {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	postSigned := func(keys ...string) error {
		req, err := request(ctx, hook, m, keys, time.Now())
		if err != nil {
			return permanentError{fmt.Errorf("webhook: %w", err)}
		}
		return exchange(req, hook, judge)
	}
	standardKey := hook.StandardKey()
	if hook.Format != "json" || standardKey == nil {
		return postSigned(hook.Secret)
	}
	// Standard Webhooks libraries use the key that the secret encodes, and accept a list in which any signature fits.
	err := postSigned(hook.Secret, string(standardKey))
	if !mayBeAboutSignature(err) {
		return err
	}
	// A receiver written for the first release may compare the whole header with its one signature.
	singleErr := postSigned(hook.Secret)
	if Permanent(singleErr) {
		return err // Any library refuses that one, so it must not end the retries of a passing fault.
	}
	return singleErr
}

// statusError is a reply that is refused for its HTTP status.
type statusError int

func (e statusError) Error() string { return fmt.Sprintf("HTTP %d", int(e)) }

// mayBeAboutSignature counts a 500, because Node's timingSafeEqual throws if the lengths differ.
func mayBeAboutSignature(err error) bool {
	status, _ := errors.AsType[statusError](err)
	return status == http.StatusInternalServerError || (status >= http.StatusBadRequest && Permanent(err))
}

// request signs a json post with each of the keys.
func request(ctx context.Context, hook config.Webhook, m Message, keys []string, now time.Time) (*http.Request, error) {
	var payload any = m
	if r, ok := robots[hook.Format]; ok {
		payload = r.payload(r.text(m), hook.Secret, now)
	} else if hook.Format != "json" {
		return nil, fmt.Errorf("unknown format %q", hook.Format)
	}
	body, err := json.Marshal(payload)
	if err != nil {
		return nil, err
	}
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, hook.URL, bytes.NewReader(body))
	if err != nil {
		return nil, errors.New("the URL is not valid")
	}
	req.Header.Set("Content-Type", "application/json; charset=utf-8")
	req.Header.Set("User-Agent", "cloudpc")
	switch {
	case hook.Format == "json":
		// These headers follow the Standard Webhooks convention.
		id := m.deliveryID()
		at := strconv.FormatInt(now.Unix(), 10)
		req.Header.Set("Webhook-Id", id)
		req.Header.Set("Webhook-Timestamp", at)
		req.Header.Set("Webhook-Signature", signatures(keys, id+"."+at+"."+string(body)))
	case hook.Format == "dingtalk" && hook.Secret != "":
		signDingTalk(req.URL, hook.Secret, now)
	}
	return req, nil
}

func signatures(keys []string, text string) string {
	list := make([]string, len(keys))
	for i, key := range keys {
		list[i] = "v1," + sign(key, text)
	}
	return strings.Join(list, " ")
}

func sign(key, text string) string {
	mac := hmac.New(sha256.New, []byte(key))
	mac.Write([]byte(text))
	return base64.StdEncoding.EncodeToString(mac.Sum(nil))
}

func exchange(req *http.Request, hook config.Webhook, judge judge) error {
	status, reply, err := roundTrip(req, hook.Secret)
	if err == nil {
		err = judge(hook, req.URL, status, reply)
	}
	if err != nil {
		return fmt.Errorf("webhook at %s: %w", req.URL.Host, err)
	}
	return nil
}

func roundTrip(req *http.Request, secret string) (status int, reply []byte, err error) {
	resp, err := webClient.Do(req)
	if err != nil {
		if withURL, ok := errors.AsType[*url.Error](err); ok {
			err = withURL.Err
		}
		return 0, nil, connectionError{cmp.Or(whyEnded(req.Context()), errors.New(redact(err.Error(), req.URL, secret)))}
	}
	defer func() { _ = resp.Body.Close() }()
	reply, _ = io.ReadAll(io.LimitReader(resp.Body, maxReplyBytes)) // A reply cut short does not parse.
	return resp.StatusCode, reply, nil
}

func judgeReply(hook config.Webhook, u *url.URL, status int, reply []byte) error {
	r, isRobot := robots[hook.Format]
	code, reason, answered := parseRobotReply(reply)
	switch {
	case isRobot && status == http.StatusTooManyRequests:
		return rateError{statusError(status), r.blockFor}
	case status >= 500, status == http.StatusRequestTimeout, status == http.StatusTooEarly, status == http.StatusTooManyRequests:
		return statusError(status)
	case isRobot && code != 0:
		return r.refusal(code, storable(redact(reason, u, hook.Secret), 200))
	case status >= 300:
		return permanentError{statusError(status)}
	case isRobot && !answered:
		return fmt.Errorf("the reply is not that of a %s robot", hook.Format)
	}
	return nil
}

// redact takes the secret, and every part of the URL long enough to be a key, out of what the other side said.
func redact(text string, u *url.URL, secret string) string {
	password, _ := u.User.Password()
	parts := append(strings.Split(u.Path, "/"), secret, password, u.User.Username())
	for _, values := range u.Query() {
		parts = append(parts, values...)
	}
	for _, part := range parts {
		if len(part) >= 8 {
			text = strings.NewReplacer(part, "…", url.QueryEscape(part), "…").Replace(text)
		}
	}
	return text
}

// storable makes what the other side said into at most n bytes that PostgreSQL takes as text.
func storable(said string, n int) string {
	return clip(strings.ToValidUTF8(strings.ReplaceAll(said, "\x00", "?"), "?"), n, "…")
}

// clip shortens s to at most n bytes of whole characters, which then end with a mark.
func clip(s string, n int, mark string) string {
	if len(s) <= n {
		return s
	}
	return strings.ToValidUTF8(s[:n-len(mark)], "") + mark
}
