// Package gateway is what cloudpc needs of a payment gateway, and what the clients of the two gateways share.
package gateway

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/internal/secret"
)

// Method names a gateway.
type Method string

// The gateways.
const (
	WeChat Method = "wechat"
	Alipay Method = "alipay"
)

// Values lists the gateways.
func (Method) Values() []string { return []string{string(WeChat), string(Alipay)} }

// Name is what customers call the gateway.
func (m Method) Name() i18n.Text {
	if m == WeChat {
		return i18n.T("微信支付", "WeChat Pay")
	}
	return i18n.T("支付宝", "Alipay")
}

// Beijing is the zone of both gateways' clocks and bills, whatever TIMEZONE is.
var Beijing = time.FixedZone("UTC+8", 8*60*60)

// Gateway is a merchant's account at one gateway. Every call may be repeated with the same arguments. An error
// says nothing of whether the call took effect.
type Gateway interface {
	// Order opens an order, and returns what the customer pays it with.
	Order(ctx context.Context, o Order) (Checkout, error)
	// Query returns the gateway's view of an order.
	Query(ctx context.Context, orderNo string) (Trade, error)
	// Close tries to make an order unpayable. Only a Query afterwards tells whether a payment came first.
	Close(ctx context.Context, orderNo string) error
	// Refund asks for money to go back to the payer.
	Refund(ctx context.Context, r Refund) (RefundResult, error)
	// QueryRefund returns the gateway's view of a refund.
	QueryRefund(ctx context.Context, r Refund) (RefundResult, error)
	// Bill returns the payments and refunds of one day in Beijing.
	Bill(ctx context.Context, day instant.Day) ([]BillLine, error)
	// Verify checks that a callback is from the gateway and for this merchant. One that is not about a payment,
	// such as a refund notice, gives the zero Trade.
	Verify(ctx context.Context, header http.Header, body []byte) (Trade, error)
	// Answer replies to a callback. Any status but 200 makes the gateway send it again.
	Answer(w http.ResponseWriter, status int)
}

// MobileGateway is a Gateway that can also be paid from a phone's browser, which cannot scan its own screen.
type MobileGateway interface {
	// MobileOn reports whether the merchant has turned such payments on.
	MobileOn() bool
}

// Checker is a Gateway that can try its settings out.
type Checker interface {
	// Check proves what can be proved without a payment. Its errors name the settings that may be at fault.
	Check(ctx context.Context) (Findings, error)
}

// Findings are the result of a check that passed, in words for the operator.
type Findings struct {
	Proved   string
	Unproved []string
}

// TrialOrder is an order of one fen for a Check. Nobody is shown where to pay it.
func TrialOrder() Order {
	return Order{
		No:        "doctor" + secret.Token(8),
		Subject:   "cloudpc doctor",
		Amount:    money.Fen,
		ExpiresAt: instant.Of(time.Now().Add(2 * time.Minute)),
	}
}

// Set holds the gateways that are configured.
type Set map[Method]Gateway

// Methods lists the configured gateways, sorted as they are offered to customers.
func (s Set) Methods() []Method {
	methods := []Method{}
	for _, m := range []Method{WeChat, Alipay} {
		if s[m] != nil {
			methods = append(methods, m)
		}
	}
	return methods
}

// MobileMethods lists those of Methods that can be paid from a phone's browser.
func (s Set) MobileMethods() []Method {
	return slices.DeleteFunc(s.Methods(), func(m Method) bool {
		g, ok := s[m].(MobileGateway)
		return !ok || !g.MobileOn()
	})
}

// Order asks for a payment.
type Order struct {
	No        string
	Subject   string
	Amount    money.Amount
	ExpiresAt instant.Instant
	Mobile    bool   // it is paid from the phone's browser that asked for it
	PayerIP   string // that browser's address
}

// Checkout is where to pay.
type Checkout struct {
	URL  string
	Page bool // a page to open in the browser, not a code to scan
	// Life is how long URL can be opened, if the gateway limits that. A payment that has begun may go on.
	Life time.Duration
}

// TradeState is how far a payment has got.
type TradeState string

// The states of a trade.
const (
	Absent TradeState = "absent" // never opened or, at Alipay, not scanned yet and still payable
	Unpaid TradeState = "unpaid"
	Paid   TradeState = "paid"
	Closed TradeState = "closed"
)

// Trade is an order as the gateway sees it. Only a paid one is sure to have the fields after State.
type Trade struct {
	OrderNo string
	State   TradeState
	TradeNo string
	Amount  money.Amount
	PaidAt  instant.Instant
}

// Refund returns part or all of one payment. The gateway pays each No at most once.
type Refund struct {
	No          string
	OrderNo     string
	Amount      money.Amount
	OrderAmount money.Amount
}

// RefundState is how far a refund has got.
type RefundState string

// The states of a refund.
const (
	RefundAbsent     RefundState = "absent"  // the gateway has no refund of this number
	RefundRefused    RefundState = "refused" // this request was turned down for good; an earlier one may stand
	RefundProcessing RefundState = "processing"
	RefundSucceeded  RefundState = "succeeded"
	RefundFailed     RefundState = "failed"
	RefundStuck      RefundState = "stuck" // the money has left the merchant, but staff must act for it to reach the payer
)

// RefundResult is a refund as the gateway sees it.
type RefundResult struct {
	State  RefundState
	Detail string
}

// BillLine is one payment or, with a RefundNo, one refund. Amount is positive in both.
type BillLine struct {
	OrderNo  string
	TradeNo  string
	RefundNo string
	Amount   money.Amount
}

// Errors from checking a message.
var (
	ErrSignature = errors.New("the signature does not verify")
	ErrStale     = errors.New("the timestamp is more than five minutes from this machine's clock")
	ErrMerchant  = errors.New("the message is for another merchant")
	ErrMalformed = errors.New("the message is malformed")
)

// Error is a gateway's own error code and text.
type Error struct{ Code, Message string }

func (e *Error) Error() string { return fmt.Sprintf("%s: %s", e.Code, e.Message) }

// CodeOf returns the gateway's code in err, or "".
func CodeOf(err error) string {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Code
	}
	return ""
}
