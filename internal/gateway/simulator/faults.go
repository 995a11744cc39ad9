package simulator

import (
	"net/http"
	"slices"
	"time"
)

// Fault makes calls of one kind go wrong.
type Fault struct {
	// Method is wechat or alipay; empty matches both.
	Method string `json:"method"`
	// Action is Order, Query, Close, Refund, QueryRefund, Bill, Download or Certificates; empty matches them all.
	// With Callback, the callback of a payment is never sent.
	Action string `json:"action"`
	// Times is how many calls it hits; 0 lasts until the faults are cleared.
	Times int `json:"times"`

	// The call does nothing, and fails with this status or code.
	HTTPStatus int    `json:"http_status"`
	Code       string `json:"code"`

	// The call takes effect, but:
	LoseReply    bool   `json:"lose_reply"`    // the connection drops
	DelayMS      int    `json:"delay_ms"`      // the reply is late
	BadSignature bool   `json:"bad_signature"` // the reply is signed with another key, or the bill is altered
	Probe        bool   `json:"probe"`         // the reply is WeChat Pay's test of whether signatures are checked
	Unsigned     bool   `json:"unsigned"`      // the reply has no signature
	GBK          bool   `json:"gbk"`           // Alipay's reply is in GBK
	RefundStatus string `json:"refund_status"` // the new refund stays in this status; PROCESSING lasts until Heal
}

// takeFault counts a call, and returns the first fault that hits it.
func (s *Simulator) takeFault(method, action string) (Fault, bool) {
	s.calls[action]++
	for i, f := range s.faults {
		methodMatches := f.Method == "" || f.Method == method
		actionMatches := f.Action == action || (f.Action == "" && action != "Callback")
		if !methodMatches || !actionMatches {
			continue
		}
		f.Times-- // A fault that began at 0 goes negative, and so never runs out.
		if f.Times == 0 {
			s.faults = slices.Delete(s.faults, i, i+1)
		}
		return *f, true
	}
	return Fault{}, false
}

// perform runs one call under the lock, and then delays or drops its reply as a fault says. It returns false if it
// has answered already.
func (s *Simulator) perform(
	w http.ResponseWriter, r *http.Request, method, action string, act func(Fault) *refusal,
) (fault Fault, refused *refusal, unanswered bool) {
	s.mu.Lock()
	fault, _ = s.takeFault(method, action)
	refused = &refusal{max(fault.HTTPStatus, http.StatusBadRequest), fault.Code, fault.Code}
	if fault.Code == "" && fault.HTTPStatus == 0 {
		refused = act(fault)
	}
	s.mu.Unlock()
	select {
	case <-time.After(time.Duration(fault.DelayMS) * time.Millisecond):
	case <-r.Context().Done():
	}
	if fault.LoseReply {
		panic(http.ErrAbortHandler)
	}
	if fault.HTTPStatus != 0 && fault.Code == "" {
		w.WriteHeader(fault.HTTPStatus)
		return fault, refused, false
	}
	return fault, refused, true
}

// Inject adds a fault.
func (s *Simulator) Inject(f Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.faults = append(s.faults, &f)
}

// Heal clears every fault, and lets the refunds that are in progress succeed.
func (s *Simulator) Heal() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.faults = nil
	for _, t := range s.trades {
		for i, r := range t.Refunds {
			if r.Status == RefundProcessing {
				t.Refunds[i].Status = RefundSuccess
				s.save(t)
			}
		}
	}
}

// Calls counts the signed calls so far of an action, named as in Fault.
func (s *Simulator) Calls(action string) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.calls[action]
}
