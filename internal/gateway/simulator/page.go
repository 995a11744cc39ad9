package simulator

import (
	_ "embed"
	"html/template"
	"net/http"
)

//go:embed page.html
var pageText string

var page = template.Must(template.New("pay").Parse(pageText))

// Pages serves what a QR code leads to, under /pay/. A GET scans the code; a POST pays, or with decline=1 makes
// the payment fail.
func (s *Simulator) Pages() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /pay/{token}", s.servePage)
	mux.HandleFunc("POST /pay/{token}", s.servePage)
	return mux
}

// scan finds the order of a QR code, and closes it if the customer declines.
func (s *Simulator) scan(token string, decline bool) (orderNo string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, t := range s.trades {
		if t.Token != token {
			continue
		}
		if t.payable() {
			t.Scanned = true
			t.Closed = decline
			s.save(t)
		}
		return t.OrderNo
	}
	return ""
}

func (s *Simulator) servePage(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, 1<<10)
	posted := r.Method == http.MethodPost
	decline := posted && r.FormValue("decline") != ""
	orderNo := s.scan(r.PathValue("token"), decline)
	if orderNo == "" {
		http.Error(w, "二维码已失效 · This QR code is no longer valid", http.StatusNotFound)
		return
	}
	status := http.StatusOK
	if posted && !decline {
		if err := s.Pay(r.Context(), orderNo, Payment{}); err != nil {
			status = http.StatusGone
		}
	}
	t := s.Trade(orderNo)
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'")
	w.WriteHeader(status)
	_ = page.Execute(w, object{"Trade": t, "Amount": yuan(t.Fen), "Payable": t.payable()})
}
