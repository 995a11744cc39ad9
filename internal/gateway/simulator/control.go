package simulator

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"slices"
	"time"
)

var errNoTrade = errors.New("no such trade")

func (t *Trade) clone() *Trade {
	c := *t
	c.Refunds = slices.Clone(t.Refunds)
	if t.Mobile != nil {
		c.Mobile = new(*t.Mobile)
	}
	return &c
}

// Trades returns a copy of every trade, oldest first.
func (s *Simulator) Trades() []*Trade {
	s.mu.Lock()
	defer s.mu.Unlock()
	all := s.tradesByAge()
	for i, t := range all {
		all[i] = t.clone()
	}
	return all
}

// Trade returns a copy of one trade, or nil.
func (s *Simulator) Trade(orderNo string) *Trade {
	s.mu.Lock()
	defer s.mu.Unlock()
	if t := s.trades[orderNo]; t != nil {
		return t.clone()
	}
	return nil
}

// Payment is how a customer pays. The zero value is an ordinary payment.
type Payment struct {
	// Late pays even a closed or expired order, as when the payment was already on its way.
	Late bool `json:"late"`
	// Silent sends no callback.
	Silent bool `json:"silent"`
	// At dates the payment, so that it can be on the bill of a past day.
	At time.Time `json:"at"`
}

// Pay pays an order, and makes the first try at its callback before it returns.
func (s *Simulator) Pay(ctx context.Context, orderNo string, p Payment) error {
	if err := s.markPaid(orderNo, p); err != nil {
		return err
	}
	s.deliver(ctx, orderNo)
	return nil
}

func (s *Simulator) markPaid(orderNo string, p Payment) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	t := s.trades[orderNo]
	switch {
	case t == nil:
		return errNoTrade
	case t.Paid():
		return nil
	case !t.payable() && !p.Late:
		return errors.New("the order is closed or has expired")
	}
	t.Scanned = true
	t.Closed = false
	t.PaidAt = p.At
	if p.At.IsZero() {
		t.PaidAt = time.Now()
	}
	_, callbackLost := s.takeFault(t.Method, "Callback")
	if !callbackLost && !p.Silent && t.NotifyURL != "" {
		t.CallbacksLeft = callbackTries
	}
	s.save(t)
	return nil
}

// Change alters a trade behind cloudpc's back, as someone at the merchant console might.
func (s *Simulator) Change(orderNo string, change func(*Trade)) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	t := s.trades[orderNo]
	if t == nil {
		return errNoTrade
	}
	change(t)
	s.save(t)
	return nil
}

func (s *Simulator) addControls(mux *http.ServeMux) {
	mux.HandleFunc("GET /sim/payments/trades", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(s.Trades())
	})
	mux.HandleFunc("DELETE /sim/payments/faults", func(http.ResponseWriter, *http.Request) { s.Heal() })
	mux.Handle("POST /sim/payments/faults", control(func(_ *http.Request, f Fault) error {
		s.Inject(f)
		return nil
	}))
	mux.Handle("POST /sim/payments/trades/{no}/pay", control(func(r *http.Request, p Payment) error {
		return s.Pay(r.Context(), r.PathValue("no"), p)
	}))
	mux.Handle("POST /sim/payments/trades/{no}/callback", control(func(r *http.Request, f Forgery) error {
		callback, err := s.Callback(r.PathValue("no"), f)
		if err != nil {
			return err
		}
		return callback.Send(r.Context())
	}))
}

func control[T any](apply func(*http.Request, T) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var body T
		decoder := json.NewDecoder(io.LimitReader(r.Body, 1<<20))
		decoder.DisallowUnknownFields()
		err := decoder.Decode(&body)
		if err == nil || errors.Is(err, io.EOF) {
			err = apply(r, body)
		}
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
		}
	}
}
