package alipay

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"cloudpc/internal/gateway"
)

var sellerID = regexp.MustCompile(`^2088\d{12}$`)

// Check implements gateway.Checker. Alipay signs its answer that a trade does not exist, so a query proves both keys
// and the application. A QR code proves the product, and is no trade until somebody scans it.
func (c *Client) Check(ctx context.Context) (gateway.Findings, error) {
	if !sellerID.MatchString(c.cfg.SellerID) {
		return gateway.Findings{}, errors.New("ALIPAY_SELLER_ID must be the merchant's PID: 16 digits that begin with 2088")
	}
	order := gateway.TrialOrder()
	if _, err := c.Query(ctx, order.No); err != nil {
		return gateway.Findings{}, withSuspects(err)
	}
	found := gateway.Findings{
		Proved:   "a query was accepted under ALIPAY_APP_ID, and its reply verified under ALIPAY_PUBLIC_KEY",
		Unproved: []string{"that ALIPAY_SELLER_ID is this merchant's, which only a callback shows"},
	}
	if c.cfg.WAP {
		found.Unproved = append(found.Unproved, "that mobile web payment (ALIPAY_WAP) is granted, which only its cashier shows")
	}
	if c.cfg.ProductCode == PagePay {
		found.Unproved = append(found.Unproved, "that ALIPAY_PRODUCT_CODE is granted, which only its cashier shows")
		return found, nil
	}
	if _, err := c.Order(ctx, order); err != nil {
		return gateway.Findings{}, withSuspects(err)
	}
	found.Proved += "; a QR code was issued under ALIPAY_PRODUCT_CODE"
	return found, nil
}

// withSuspects adds the settings that can cause a call to fail in this way.
func withSuspects(err error) error {
	if errors.Is(err, gateway.ErrSignature) {
		return err // It names ALIPAY_PUBLIC_KEY already.
	}
	code := gateway.CodeOf(err)
	if unsigned, ok := errors.AsType[*unsignedError](err); ok {
		code = unsigned.refusal.Code
	}
	return fmt.Errorf("%s: %w", suspects(code), err)
}

func suspects(code string) string {
	switch {
	case code == "":
		return "no usable answer came from ALIPAY_GATEWAY_URL"
	case strings.Contains(code, "app-id"):
		return "ALIPAY_APP_ID is wrong, is not online yet, or does not belong at ALIPAY_GATEWAY_URL"
	case strings.Contains(code, "cert"):
		return "ALIPAY_APP_CERT and ALIPAY_ROOT_CERT do not fit the application's signing mode"
	case strings.Contains(code, "signature"):
		return "ALIPAY_PRIVATE_KEY is not the key of the application ALIPAY_APP_ID"
	case strings.Contains(code, "permission") || code == "ACQ.ACCESS_FORBIDDEN":
		return "the application has not been granted ALIPAY_PRODUCT_CODE"
	}
	return "a call was refused; check ALIPAY_APP_ID, ALIPAY_PRODUCT_CODE and ALIPAY_PUBLIC_KEY"
}
