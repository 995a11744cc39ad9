package simulator

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"net/http"
	"time"
)

const (
	callbackTries   = 15
	callbackTimeout = 5 * time.Second
)

// Forgery says how a callback differs from the true one for a payment. All but BadSignature and Probe are signed
// with the gateway's real key.
type Forgery struct {
	BadSignature bool   `json:"bad_signature"`
	Probe        bool   `json:"probe"`       // WeChat Pay's test of whether signatures are checked
	AgeSeconds   int    `json:"age_seconds"` // of WeChat Pay's timestamp
	Merchant     string `json:"merchant"`    // mchid or seller_id
	AppID        string `json:"app_id"`
	Fen          int64  `json:"fen"`
	Refund       bool   `json:"refund"` // a refund notice
	GBK          bool   `json:"gbk"`    // Alipay's, in GBK
}

// Callback is a request to the merchant, ready to send.
type Callback struct {
	URL    string
	Header http.Header
	Body   []byte
	method string
}

// Callback builds the callback that says an order was paid, whether or not it was.
func (s *Simulator) Callback(orderNo string, f Forgery) (Callback, error) {
	t := s.Trade(orderNo)
	if t == nil {
		return Callback{}, errNoTrade
	}
	t.Fen = cmp.Or(f.Fen, t.Fen)
	if !t.Paid() {
		t.PaidAt = time.Now()
	}
	c := Callback{URL: t.NotifyURL, Header: http.Header{}, method: t.Method}
	if t.Method == WeChat {
		c.Body = s.weChatCallback(c.Header, t, f)
	} else {
		c.Body = s.alipayCallback(c.Header, t, f)
	}
	return c, nil
}

var callbackClient = &http.Client{
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// Send posts the callback, and fails unless it is acknowledged as its gateway requires.
func (c Callback) Send(ctx context.Context) error {
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, c.URL, bytes.NewReader(c.Body))
	if err != nil {
		return err
	}
	req.Header = c.Header.Clone()
	resp, err := callbackClient.Do(req) //nolint:gosec // The merchant gave the address in a signed request.
	if err != nil {
		return err
	}
	defer func() { _ = resp.Body.Close() }()
	answer, _ := io.ReadAll(io.LimitReader(resp.Body, 1024))
	acknowledged := resp.StatusCode == http.StatusOK || resp.StatusCode == http.StatusNoContent
	if !acknowledged || (c.method == Alipay && string(answer) != "success") {
		return fmt.Errorf("the merchant answered HTTP %d: %s", resp.StatusCode, answer)
	}
	return nil
}

// deliver makes one try at an order's callback, if one is owed.
func (s *Simulator) deliver(ctx context.Context, orderNo string) {
	callback, err := s.Callback(orderNo, Forgery{})
	if err != nil || s.Trade(orderNo).CallbacksLeft == 0 {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, callbackTimeout)
	defer cancel()
	sendErr := callback.Send(ctx)
	_ = s.Change(orderNo, func(t *Trade) {
		t.CallbacksLeft = max(0, t.CallbacksLeft-1)
		if sendErr == nil {
			t.CallbacksLeft = 0
		}
	})
}

func (s *Simulator) redeliver(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(s.opts.Redeliver):
		}
		for _, t := range s.Trades() {
			if t.CallbacksLeft > 0 && ctx.Err() == nil {
				s.deliver(ctx, t.OrderNo)
			}
		}
	}
}
