package wechatpay

import (
	"context"
	"fmt"
	"net/http"
	"strings"

	"cloudpc/internal/gateway"
)

// trialPayerIP is reserved for documentation. WeChat Pay compares it with the payer's only once a link is opened.
const trialPayerIP = "203.0.113.1"

// Check implements gateway.Checker. It opens an order and closes it, because only an order names the AppID, and
// only a reply that is no refusal is sure to be signed.
func (c *Client) Check(ctx context.Context) (gateway.Findings, error) {
	order := gateway.TrialOrder()
	serial, err := c.tryOrder(ctx, order)
	if err != nil {
		return gateway.Findings{}, err
	}
	found := c.findings(serial)
	if !c.cfg.H5 {
		return found, nil
	}
	order = gateway.TrialOrder()
	order.Mobile = true
	order.PayerIP = trialPayerIP
	if _, err := c.tryOrder(ctx, order); err != nil {
		return gateway.Findings{}, err
	}
	found.Proved += "; so did an H5 order"
	found.Unproved = append(found.Unproved,
		"that the domain of PUBLIC_URL is registered for H5 payment",
		"that TRUSTED_PROXIES lets this server see a phone's own address, which H5 payment requires")
	return found, nil
}

// tryOrder opens an order, verifies the reply and closes the order. It returns the serial of the key that signed.
func (c *Client) tryOrder(ctx context.Context, o gateway.Order) (serial string, err error) {
	path, body := c.orderRequest(o)
	reply, err := c.exchange(ctx, http.MethodPost, path, body)
	if err == nil && isProbe(reply.Header) {
		reply, err = c.exchange(ctx, http.MethodPost, path, body)
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", suspects(err, o), err)
	}
	// A failure to close is no fault of the settings, and the order can be paid by nobody and soon expires.
	defer func() { _ = c.Close(ctx, o.No) }()
	if err := c.verify(ctx, reply.Header, reply.Body); err != nil {
		return "", fmt.Errorf("WeChat Pay's reply: %w", err)
	}
	return reply.Header.Get("Wechatpay-Serial"), nil
}

// suspects names the settings that can cause an order to fail in this way.
func suspects(err error, o gateway.Order) string {
	code := errorCode(err)
	words := strings.ToLower(err.Error())
	switch {
	case code == "":
		return "no usable answer came from WECHATPAY_BASE_URL"
	case strings.Contains(words, "wechatpay-serial"):
		return "WECHATPAY_PUBLIC_KEY_ID is not the id of this merchant's WECHATPAY_PUBLIC_KEY"
	case code == "SIGNERROR":
		return "WECHATPAY_MCH_ID, WECHATPAY_PRIVATE_KEY or WECHATPAY_CERT (WECHATPAY_SERIAL_NO) is wrong, or this host's clock is"
	case strings.Contains(words, "appid"):
		return "WECHATPAY_APP_ID is wrong, or is not bound to WECHATPAY_MCH_ID"
	case code == "NOAUTH" && o.Mobile:
		return "WECHATPAY_H5 is on, but the merchant has not been granted H5 payment"
	case code == "NOAUTH":
		return "WECHATPAY_MCH_ID has not been granted Native payment"
	}
	return "an order was refused; check WECHATPAY_MCH_ID, WECHATPAY_APP_ID, WECHATPAY_PUBLIC_KEY_ID and PUBLIC_URL"
}

// findings says what a verified reply proves, which depends on the key that signed it.
func (c *Client) findings(serial string) gateway.Findings {
	const opened = "an order of ¥0.01 opened under WECHATPAY_APP_ID, and its reply verified under "
	if strings.HasPrefix(serial, publicKeyPrefix) {
		return gateway.Findings{
			Proved:   opened + "WECHATPAY_PUBLIC_KEY",
			Unproved: []string{"WECHATPAY_API_V3_KEY, which only decrypts callbacks"},
		}
	}
	found := gateway.Findings{Proved: opened + "a platform certificate that WECHATPAY_API_V3_KEY decrypted"}
	if c.publicKey != nil {
		found.Unproved = []string{"WECHATPAY_PUBLIC_KEY and its id, since WeChat Pay does not sign with them yet"}
	}
	return found
}
