package alipay

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"cloudpc/internal/gateway"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
)

const tradeNotExist = "ACQ.TRADE_NOT_EXIST"

// Alipay does not take these characters in a subject.
var plainSubject = strings.NewReplacer("/", " ", "=", " ", "&", " ")

// wapMinLife is how far ahead time_expire must be when the mobile cashier is opened. It is added to an order's expiry,
// so that the link opens for as long as the customer is told. An order is watched for longer than that.
const wapMinLife = time.Minute

// MobileOn implements gateway.MobileGateway.
func (c *Client) MobileOn() bool { return c.cfg.WAP }

// Order implements gateway.Gateway. For a cashier it only signs an address, and calls nothing. Alipay has no trade to
// close until the buyer acts, and would count a relative expiry from then, so the expiry is absolute.
func (c *Client) Order(ctx context.Context, o gateway.Order) (gateway.Checkout, error) {
	content := fields{
		"out_trade_no": o.No,
		"total_amount": o.Amount.String(),
		"subject":      gateway.Clip(plainSubject.Replace(o.Subject), 256),
		"product_code": c.cfg.ProductCode,
		"time_expire":  o.ExpiresAt.Time().In(gateway.Beijing).Format(time.DateTime),
	}
	if o.Mobile {
		returnURL := c.cfg.ReturnURL + o.No
		content["product_code"] = "QUICK_WAP_WAY"
		content["quit_url"] = returnURL
		content["time_expire"] = o.ExpiresAt.Add(wapMinLife).Time().In(gateway.Beijing).Format(time.DateTime)
		return c.cashier("alipay.trade.wap.pay", content, returnURL)
	}
	if c.cfg.ProductCode == PagePay {
		return c.cashier("alipay.trade.page.pay", content, "")
	}
	minutesLeft := time.Until(o.ExpiresAt.Time()).Round(time.Minute) / time.Minute
	content["qr_code_timeout_express"] = fmt.Sprintf("%dm", max(1, minutesLeft))
	var out struct {
		QRCode string `json:"qr_code"`
	}
	err := c.call(ctx, "alipay.trade.precreate", content, c.cfg.NotifyURL, &out)
	if err == nil && out.QRCode == "" {
		err = fmt.Errorf("%w: it has no qr_code", gateway.ErrMalformed)
	}
	return gateway.Checkout{URL: out.QRCode}, err
}

func (c *Client) cashier(method string, content fields, returnURL string) (gateway.Checkout, error) {
	query, err := c.signedParams(method, content, c.cfg.NotifyURL, returnURL)
	if err != nil {
		return gateway.Checkout{}, err
	}
	return gateway.Checkout{URL: cmp.Or(c.cfg.CashierURL, c.cfg.GatewayURL) + "?" + query.Encode(), Page: true}, nil
}

// transaction leaves out receipt_amount and buyer_pay_amount, which shrink with coupons.
type transaction struct {
	OutTradeNo string `json:"out_trade_no"`
	TradeNo    string `json:"trade_no"`
	Status     string `json:"trade_status"`
	Total      yuan   `json:"total_amount"`
	PaidAt     string `json:"send_pay_date"`
}

// yuan is an amount that may come as a JSON string or number.
type yuan string

func (y *yuan) UnmarshalJSON(b []byte) error {
	*y = yuan(strings.Trim(string(b), `"`))
	return nil
}

func (t transaction) trade() (gateway.Trade, error) {
	trade := gateway.Trade{OrderNo: t.OutTradeNo, State: gateway.Unpaid}
	switch t.Status {
	case "TRADE_CLOSED": // unpaid, or paid and wholly refunded: either way there is nothing to credit
		trade.State = gateway.Closed
	case "TRADE_SUCCESS", "TRADE_FINISHED":
		amount, err := money.Parse(string(t.Total))
		if err != nil || amount <= 0 || t.TradeNo == "" {
			return gateway.Trade{}, gateway.ErrMalformed
		}
		paidAt, _ := time.ParseInLocation(time.DateTime, t.PaidAt, gateway.Beijing)
		trade.State = gateway.Paid
		trade.TradeNo = t.TradeNo
		trade.Amount = amount
		trade.PaidAt = instant.Of(paidAt)
	}
	return trade, nil
}

// Query implements gateway.Gateway.
func (c *Client) Query(ctx context.Context, orderNo string) (gateway.Trade, error) {
	var t transaction
	err := c.call(ctx, "alipay.trade.query", fields{"out_trade_no": orderNo}, "", &t)
	switch {
	case gateway.CodeOf(err) == tradeNotExist:
		return gateway.Trade{OrderNo: orderNo, State: gateway.Absent}, nil
	case err != nil:
		return gateway.Trade{}, err
	case t.OutTradeNo != orderNo:
		return gateway.Trade{}, fmt.Errorf("%w: it is about another order", gateway.ErrMalformed)
	}
	return t.trade()
}

// Close implements gateway.Gateway. It never uses alipay.trade.cancel, which would refund a payment that came first.
func (c *Client) Close(ctx context.Context, orderNo string) error {
	err := c.call(ctx, "alipay.trade.close", fields{"out_trade_no": orderNo}, "", &struct{}{})
	switch gateway.CodeOf(err) {
	case tradeNotExist, "ACQ.TRADE_STATUS_ERROR", "ACQ.REASON_TRADE_STATUS_INVALID", "ACQ.REASON_ILLEGAL_STATUS":
		return nil
	}
	return err
}

// Refund implements gateway.Gateway. A lack of funds is an error, not a refusal: the same request works later.
func (c *Client) Refund(ctx context.Context, r gateway.Refund) (gateway.RefundResult, error) {
	var out struct {
		FundChange string `json:"fund_change"`
	}
	content := fields{"out_trade_no": r.OrderNo, "out_request_no": r.No, "refund_amount": r.Amount.String()}
	err := c.call(ctx, "alipay.trade.refund", content, "", &out)
	switch gateway.CodeOf(err) {
	case tradeNotExist, "ACQ.TRADE_HAS_FINISHED", "ACQ.TRADE_HAS_CLOSE", "ACQ.TRADE_NOT_ALLOW_REFUND", "ACQ.TRADE_STATUS_ERROR",
		"ACQ.REFUND_AMT_NOT_EQUAL_TOTAL", "ACQ.REASON_TRADE_REFUND_FEE_ERR", "ACQ.BUYER_NOT_EXIST", "ACQ.BUYER_ENABLE_STATUS_FORBID":
		return gateway.RefundResult{State: gateway.RefundRefused, Detail: err.Error()}, nil
	}
	if err != nil {
		return gateway.RefundResult{}, err
	}
	if out.FundChange != "Y" {
		// No money moved in this call. That is also the answer to a repeat, so only a query can tell what happened.
		return gateway.RefundResult{State: gateway.RefundProcessing}, nil
	}
	return gateway.RefundResult{State: gateway.RefundSucceeded}, nil
}

// QueryRefund implements gateway.Gateway.
func (c *Client) QueryRefund(ctx context.Context, r gateway.Refund) (gateway.RefundResult, error) {
	var out struct {
		Status string `json:"refund_status"`
	}
	err := c.call(ctx, "alipay.trade.fastpay.refund.query", fields{"out_trade_no": r.OrderNo, "out_request_no": r.No}, "", &out)
	switch {
	case err != nil && gateway.CodeOf(err) != tradeNotExist:
		return gateway.RefundResult{}, err
	case out.Status == "":
		return gateway.RefundResult{State: gateway.RefundAbsent}, nil
	case out.Status == "REFUND_SUCCESS":
		return gateway.RefundResult{State: gateway.RefundSucceeded}, nil
	}
	return gateway.RefundResult{State: gateway.RefundProcessing, Detail: out.Status}, nil
}

// Verify implements gateway.Gateway. It checks the bytes as they came, so a notification in GBK needs no converting:
// every field that it reads is ASCII.
func (c *Client) Verify(_ context.Context, _ http.Header, body []byte) (gateway.Trade, error) {
	form, err := url.ParseQuery(string(body))
	if err != nil {
		return gateway.Trade{}, gateway.ErrMalformed
	}
	signature := form.Get("sign")
	form.Del("sign")
	form.Del("sign_type")
	if !gateway.Signed(c.publicKey, canonical(form), signature) {
		// Alipay's SDKs disagree on whether empty values are signed.
		dropEmpty(form)
		if !gateway.Signed(c.publicKey, canonical(form), signature) {
			return gateway.Trade{}, gateway.ErrSignature
		}
	}
	if form.Get("app_id") != c.cfg.AppID {
		return gateway.Trade{}, gateway.ErrMerchant
	}
	// A refund notice comes to the same address, and can carry a paid status.
	refunded, _ := money.Parse(form.Get("refund_fee"))
	aboutRefund := refunded != 0 || form.Get("out_biz_no") != "" || form.Get("gmt_refund") != ""
	if form.Get("notify_type") != "trade_status_sync" || aboutRefund {
		return gateway.Trade{}, nil
	}
	if form.Get("seller_id") != c.cfg.SellerID {
		return gateway.Trade{}, gateway.ErrMerchant
	}
	return transaction{
		OutTradeNo: form.Get("out_trade_no"), TradeNo: form.Get("trade_no"), Status: form.Get("trade_status"),
		Total: yuan(form.Get("total_amount")), PaidAt: form.Get("gmt_payment"),
	}.trade()
}

// Answer implements gateway.Gateway.
func (*Client) Answer(w http.ResponseWriter, status int) {
	body := "success"
	if status != http.StatusOK {
		body = "fail"
	}
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.WriteHeader(status)
	_, _ = io.WriteString(w, body)
}
