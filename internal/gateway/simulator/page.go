package simulator

import (
	_ "embed"
	"html/template"
	"net/http"
)

//go:embed page.html
var pageText string

var page = template.Must(template.New("pay").Parse(pageText))

// Pages serves what browsers open: under /pay/, what a QR code or a link leads to, and at /gateway.do, the way in to
// Alipay's cashiers. A GET scans the code; a POST pays, or with decline=1 makes the payment fail.
func (s *Simulator) Pages() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /pay/{token}", s.servePage)
	mux.HandleFunc("POST /pay/{token}", s.servePage)
	mux.HandleFunc("GET /gateway.do", s.serveAlipay)
	return mux
}

// tradeOfToken returns a copy of the trade of a QR code or link, or nil.
func (s *Simulator) tradeOfToken(token string) *Trade {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, t := range s.trades {
		if t.Token == token {
			return t.clone()
		}
	}
	return nil
}

// scan records that the customer has opened a trade, and closes it if they decline.
func (t *Trade) scan(posted, decline bool) {
	// Alipay's mobile cashier makes no trade until the buyer confirms.
	onlyLooking := t.Method == Alipay && t.Mobile != nil && !posted
	if t.payable() && !onlyLooking {
		t.Scanned = true
		t.Closed = decline
	}
}

func (s *Simulator) servePage(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, 1<<10)
	posted := r.Method == http.MethodPost
	decline := posted && r.FormValue("decline") != ""
	t := s.tradeOfToken(r.PathValue("token"))
	if t == nil {
		http.Error(w, "二维码已失效 · This QR code is no longer valid", http.StatusNotFound)
		return
	}
	if why := mobileRefusal(r, t); why != "" {
		http.Error(w, why, http.StatusForbidden)
		return
	}
	err := s.Change(t.OrderNo, func(t *Trade) { t.scan(posted, decline) })
	if err == nil && posted && !decline {
		err = s.Pay(r.Context(), t.OrderNo, Payment{})
	}
	t = s.Trade(t.OrderNo)
	back := s.wayBack(r, t)
	if err == nil && posted && back != "" {
		http.Redirect(w, r, back, http.StatusSeeOther) //nolint:gosec // It is on the merchant's domain, or the merchant signed it.
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	// There is no form-action, because browsers would apply it to the redirect back to the merchant.
	w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'")
	if err != nil {
		w.WriteHeader(http.StatusGone)
	}
	_ = page.Execute(w, object{"Trade": t, "Amount": yuan(t.Fen), "Payable": t.payable(), "Back": back})
}
