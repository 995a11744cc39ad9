package wechatpay

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"cloudpc/internal/gateway"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
)

type object = map[string]any

type transaction struct {
	AppID         string    `json:"appid"`
	MchID         string    `json:"mchid"`
	OutTradeNo    string    `json:"out_trade_no"`
	TransactionID string    `json:"transaction_id"`
	TradeState    string    `json:"trade_state"`
	SuccessTime   string    `json:"success_time"`
	Amount        fenAmount `json:"amount"`
}

// fenAmount leaves out payer_total, which shrinks with coupons.
type fenAmount struct {
	Total    int64  `json:"total"`
	Currency string `json:"currency"`
}

func fen(a money.Amount) int64 { return int64(a / money.Fen) }

func (c *Client) trade(t transaction) (gateway.Trade, error) {
	trade := gateway.Trade{OrderNo: t.OutTradeNo, State: gateway.Unpaid}
	switch t.TradeState {
	case "CLOSED", "REVOKED":
		trade.State = gateway.Closed
	case "SUCCESS", "REFUND":
		if t.MchID != c.cfg.MchID || t.AppID != c.cfg.AppID {
			return gateway.Trade{}, gateway.ErrMerchant
		}
		inYuan := t.Amount.Currency == "CNY" || t.Amount.Currency == ""
		if t.TransactionID == "" || !inYuan || t.Amount.Total <= 0 || t.Amount.Total > fen(money.Max) {
			return gateway.Trade{}, gateway.ErrMalformed
		}
		paidAt, _ := time.Parse(time.RFC3339, t.SuccessTime)
		trade.State = gateway.Paid
		trade.TradeNo = t.TransactionID
		trade.Amount = money.Fen.Times(t.Amount.Total)
		trade.PaidAt = instant.Of(paidAt)
	}
	return trade, nil
}

// h5LinkLife is how long WeChat Pay lets an h5_url be opened, whatever the order's own expiry.
const h5LinkLife = 5 * time.Minute

// MobileOn implements gateway.MobileGateway.
func (c *Client) MobileOn() bool { return c.cfg.H5 }

// Order implements gateway.Gateway.
func (c *Client) Order(ctx context.Context, o gateway.Order) (gateway.Checkout, error) {
	var out struct {
		CodeURL string `json:"code_url"`
		H5URL   string `json:"h5_url"`
	}
	path, body := c.orderRequest(o)
	if err := c.call(ctx, http.MethodPost, path, body, &out); err != nil {
		return gateway.Checkout{}, err
	}
	if o.Mobile {
		return c.h5Checkout(out.H5URL, o.No)
	}
	if out.CodeURL == "" {
		return gateway.Checkout{}, fmt.Errorf("%w: it has no code_url", gateway.ErrMalformed)
	}
	return gateway.Checkout{URL: out.CodeURL}, nil
}

func (c *Client) orderRequest(o gateway.Order) (path string, body object) {
	body = object{
		"appid": c.cfg.AppID, "mchid": c.cfg.MchID, "out_trade_no": o.No, "description": gateway.Clip(o.Subject, 127),
		"notify_url": c.cfg.NotifyURL, "time_expire": o.ExpiresAt.Time().In(gateway.Beijing).Format(time.RFC3339),
		"amount": fenAmount{fen(o.Amount), "CNY"},
	}
	if !o.Mobile {
		return "/v3/pay/transactions/native", body
	}
	body["scene_info"] = object{"payer_client_ip": o.PayerIP, "h5_info": object{"type": "Wap"}}
	return "/v3/pay/transactions/h5", body
}

// h5Checkout appends the way back to the link. The rest of the link must stay as WeChat Pay wrote it.
func (c *Client) h5Checkout(link, orderNo string) (gateway.Checkout, error) {
	if !strings.HasPrefix(link, "http") {
		return gateway.Checkout{}, fmt.Errorf("%w: it has no h5_url", gateway.ErrMalformed)
	}
	separator := "?"
	if strings.Contains(link, "?") {
		separator = "&"
	}
	link += separator + "redirect_url=" + url.QueryEscape(c.cfg.ReturnURL+orderNo)
	return gateway.Checkout{URL: link, Page: true, Life: h5LinkLife}, nil
}

func orderPath(orderNo string) string {
	return "/v3/pay/transactions/out-trade-no/" + url.PathEscape(orderNo)
}

// Query implements gateway.Gateway.
func (c *Client) Query(ctx context.Context, orderNo string) (gateway.Trade, error) {
	var t transaction
	err := c.call(ctx, http.MethodGet, orderPath(orderNo)+"?mchid="+url.QueryEscape(c.cfg.MchID), nil, &t)
	switch {
	case errorCode(err) == "ORDERNOTEXIST":
		return gateway.Trade{OrderNo: orderNo, State: gateway.Absent}, nil
	case err != nil:
		return gateway.Trade{}, err
	case t.OutTradeNo != orderNo:
		return gateway.Trade{}, fmt.Errorf("%w: it is about another order", gateway.ErrMalformed)
	}
	return c.trade(t)
}

// Close implements gateway.Gateway.
func (c *Client) Close(ctx context.Context, orderNo string) error {
	err := c.call(ctx, http.MethodPost, orderPath(orderNo)+"/close", object{"mchid": c.cfg.MchID}, nil)
	switch errorCode(err) {
	case "ORDERCLOSED", "ORDERPAID", "ORDERNOTEXIST":
		return nil
	}
	return err
}

const refundsPath = "/v3/refund/domestic/refunds"

var refundStates = map[string]gateway.RefundState{
	"PROCESSING": gateway.RefundProcessing, "SUCCESS": gateway.RefundSucceeded,
	"CLOSED": gateway.RefundFailed, "ABNORMAL": gateway.RefundStuck,
}

func (c *Client) refundCall(ctx context.Context, method, path string, in any, r gateway.Refund) (gateway.RefundResult, error) {
	var out struct {
		OutRefundNo string `json:"out_refund_no"`
		Status      string `json:"status"`
	}
	if err := c.call(ctx, method, path, in, &out); err != nil {
		return gateway.RefundResult{}, err
	}
	if out.OutRefundNo != r.No || refundStates[out.Status] == "" {
		return gateway.RefundResult{}, fmt.Errorf("%w: refund %q is %q", gateway.ErrMalformed, out.OutRefundNo, out.Status)
	}
	return gateway.RefundResult{State: refundStates[out.Status], Detail: out.Status}, nil
}

// Refund implements gateway.Gateway. A lack of funds is an error, not a refusal: the same request works later.
func (c *Client) Refund(ctx context.Context, r gateway.Refund) (gateway.RefundResult, error) {
	result, err := c.refundCall(ctx, http.MethodPost, refundsPath, object{
		"out_trade_no": r.OrderNo, "out_refund_no": r.No,
		"amount": object{"refund": fen(r.Amount), "total": fen(r.OrderAmount), "currency": "CNY"},
	}, r)
	switch errorCode(err) {
	case "USERACCOUNTABNORMAL", "INVALIDREQUEST", "RESOURCENOTEXISTS", "TRADEOVERDUE":
		return gateway.RefundResult{State: gateway.RefundRefused, Detail: err.Error()}, nil
	}
	return result, err
}

// QueryRefund implements gateway.Gateway.
func (c *Client) QueryRefund(ctx context.Context, r gateway.Refund) (gateway.RefundResult, error) {
	result, err := c.refundCall(ctx, http.MethodGet, refundsPath+"/"+url.PathEscape(r.No), nil, r)
	if errorCode(err) == "RESOURCENOTEXISTS" {
		return gateway.RefundResult{State: gateway.RefundAbsent}, nil
	}
	return result, err
}
