package simulator

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"math/big"
	"net/http"
	"slices"
	"time"
)

// Trade is an order as a gateway keeps it. Order numbers are unique across both gateways.
type Trade struct {
	Method    string    `json:"method"`
	OrderNo   string    `json:"order_no"`
	TradeNo   string    `json:"trade_no"`
	Subject   string    `json:"subject"`
	Fen       int64     `json:"fen"`
	NotifyURL string    `json:"notify_url"`
	Token     string    `json:"token"` // of the latest QR code
	CreatedAt time.Time `json:"created_at"`
	ExpiresAt time.Time `json:"expires_at"`
	Scanned   bool      `json:"scanned"`
	Closed    bool      `json:"closed"`
	PaidAt    time.Time `json:"paid_at,omitzero"`
	Refunds   []Refund  `json:"refunds"`
	// Mobile is set for WeChat Pay's H5 payment and Alipay's mobile web payment.
	Mobile *MobileTerms `json:"mobile,omitempty"`
	// CallbacksLeft counts the tries that remain; an acknowledgement ends them.
	CallbacksLeft int `json:"callbacks_left"`
}

// MobileTerms are what an order from a phone's browser adds. The first two are WeChat Pay's, and the others Alipay's.
type MobileTerms struct {
	PayerIP   string    `json:"payer_ip"`
	LinkedAt  time.Time `json:"linked_at"`
	ReturnURL string    `json:"return_url"`
	QuitURL   string    `json:"quit_url"`
}

// Refund is one refund of a trade. Its status is as WeChat Pay names it.
type Refund struct {
	No     string    `json:"no"`
	Fen    int64     `json:"fen"`
	Status string    `json:"status"`
	At     time.Time `json:"at"`
}

// The statuses of a refund that the simulator tells apart. A Fault can set any other, such as ABNORMAL.
const (
	RefundProcessing = "PROCESSING"
	RefundSuccess    = "SUCCESS"
	RefundClosed     = "CLOSED"
)

// Paid reports whether the customer has paid, whatever was refunded since.
func (t *Trade) Paid() bool { return !t.PaidAt.IsZero() }

// Refunded is the fen that have left the merchant again.
func (t *Trade) Refunded() (fen int64) {
	for _, r := range t.Refunds {
		if r.Status != RefundClosed {
			fen += r.Fen
		}
	}
	return fen
}

func (t *Trade) payable() bool { return !t.Paid() && !t.Closed && time.Now().Before(t.ExpiresAt) }

func (t *Trade) findRefund(no string) *Refund {
	if i := slices.IndexFunc(t.Refunds, func(r Refund) bool { return r.No == no }); i >= 0 {
		return &t.Refunds[i]
	}
	return nil
}

func yuan(fen int64) string { return fmt.Sprintf("%d.%02d", fen/100, fen%100) }

// refusal is one reason to turn a request down, with each gateway's code for it.
type refusal struct {
	status         int
	weChat, alipay string
}

var (
	badParameter  = &refusal{http.StatusBadRequest, "PARAM_ERROR", "ACQ.INVALID_PARAMETER"}
	noSuchTrade   = &refusal{http.StatusNotFound, "ORDER_NOT_EXIST", "ACQ.TRADE_NOT_EXIST"}
	alreadyPaid   = &refusal{http.StatusBadRequest, "ORDERPAID", "ACQ.TRADE_HAS_SUCCESS"}
	alreadyClosed = &refusal{http.StatusBadRequest, "ORDER_CLOSED", "ACQ.TRADE_HAS_CLOSE"}
	numberUsed    = &refusal{http.StatusForbidden, "OUT_TRADE_NO_USED", "ACQ.CONTEXT_INCONSISTENT"}
	closeTooLate  = &refusal{http.StatusBadRequest, "ORDER_PAID", "ACQ.TRADE_STATUS_ERROR"}
	nothingPaid   = &refusal{http.StatusNotFound, "RESOURCE_NOT_EXISTS", "ACQ.TRADE_NOT_EXIST"}
	refundTooMuch = &refusal{http.StatusBadRequest, "INVALID_REQUEST", "ACQ.REFUND_AMT_NOT_EQUAL_TOTAL"}
	refundChanged = &refusal{http.StatusBadRequest, "INVALID_REQUEST", "ACQ.DISCORDANT_REPEAT_REQUEST"}
	notGranted    = &refusal{http.StatusForbidden, "NO_AUTH", "ACQ.ACCESS_FORBIDDEN"}
	noBill        = &refusal{http.StatusBadRequest, "NO_STATEMENT_EXIST", "isp.bill_not_exist"}
)

// find returns a trade that the merchant can see. At Alipay there is none until its code has been scanned.
func (s *Simulator) find(method, orderNo string) *Trade {
	if t := s.trades[orderNo]; t != nil && t.Method == method && (t.Scanned || method == WeChat) {
		return t
	}
	return nil
}

// openTrade makes a trade, or gives the same one a new QR code. It returns the address of the pay page.
func (s *Simulator) openTrade(r *http.Request, want Trade) (string, *refusal) {
	t := s.trades[want.OrderNo]
	switch {
	case t == nil:
		digits, _ := rand.Int(rand.Reader, big.NewInt(1e16))
		t = &want
		t.CreatedAt = time.Now()
		t.TradeNo = fmt.Sprintf("4200%s%016d", t.CreatedAt.In(beijing).Format("20060102"), digits)
	case t.Paid():
		return "", alreadyPaid
	case t.Closed:
		return "", alreadyClosed
	case t.Method != want.Method || t.Fen != want.Fen || t.Subject != want.Subject || (t.Mobile == nil) != (want.Mobile == nil):
		return "", numberUsed
	}
	if t.Token == "" || t.Method == WeChat {
		t.Token = rand.Text()
	}
	t.Mobile = want.Mobile
	s.save(t)
	return cmp.Or(s.opts.PageURL, origin(r)) + "/pay/" + t.Token, nil
}

func (s *Simulator) closeTrade(t *Trade) *refusal {
	switch {
	case t == nil:
		return noSuchTrade
	case t.Paid() || (t.Closed && t.Method == Alipay):
		return closeTooLate
	}
	t.Closed = true
	s.save(t)
	return nil
}

// refund accepts a refund, and reports whether it is new.
func (s *Simulator) refund(t *Trade, no string, fen int64, f Fault) (isNew bool, _ *refusal) {
	switch {
	case t == nil || !t.Paid():
		return false, nothingPaid
	case no == "" || fen <= 0:
		return false, badParameter
	case t.findRefund(no) != nil && t.findRefund(no).Fen != fen:
		return false, refundChanged
	case t.findRefund(no) != nil:
		return false, nil
	case fen > t.Fen-t.Refunded() || len(t.Refunds) >= 50:
		return false, refundTooMuch
	}
	t.Refunds = append(t.Refunds, Refund{No: no, Fen: fen, Status: cmp.Or(f.RefundStatus, RefundSuccess), At: time.Now()})
	s.save(t)
	return true, nil
}

// billRow is a payment or, with a refund, that refund.
type billRow struct {
	*Trade
	refund *Refund
}

func (s *Simulator) billRows(method, day string) (rows []billRow) {
	on := func(at time.Time) bool { return at.In(beijing).Format(time.DateOnly) == day }
	for _, t := range s.tradesByAge() {
		if t.Method != method || !t.Paid() {
			continue
		}
		if on(t.PaidAt) {
			rows = append(rows, billRow{t, nil})
		}
		for i, r := range t.Refunds {
			if on(r.At) {
				rows = append(rows, billRow{t, &t.Refunds[i]})
			}
		}
	}
	return rows
}

// billReady refuses the bill of a day that has not ended, or that had no trade.
func (s *Simulator) billReady(method, day string) *refusal {
	if _, err := time.Parse(time.DateOnly, day); err != nil || day >= time.Now().In(beijing).Format(time.DateOnly) {
		return badParameter
	}
	if len(s.billRows(method, day)) == 0 {
		return noBill
	}
	return nil
}
