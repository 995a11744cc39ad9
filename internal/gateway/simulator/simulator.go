// Package simulator is a stand-in for WeChat Pay and Alipay: it speaks their wire protocols with real signatures
// and encryption, has a page to pay on, and fails on request. It shares no protocol code with the clients, so that
// each checks the other.
package simulator

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"cloudpc/internal/disk/durable"
)

// The gateways, as the API names them.
const (
	WeChat = "wechat"
	Alipay = "alipay"
)

// The made-up merchant that the demo and the tests use.
const (
	MchID       = "1900000001"
	WeChatAppID = "wx0000000000000001"
	PublicKeyID = "PUB_KEY_ID_0119000000010001"
	AlipayAppID = "2021000000000001"
	SellerID    = "2088000000000001"
)

// Options set a simulator up. The zero value is in public-key mode, and forgets everything at exit.
type Options struct {
	// StateDir keeps the keys and the trades across restarts.
	StateDir string
	// PageURL is where customers reach Pages. By default that is the address that the merchant called.
	PageURL string
	// Fallback answers every other path, so that another simulator can share the address.
	Fallback http.Handler
	// Certificates puts the merchant in certificate mode at both gateways.
	Certificates bool
	// NoMobile is a merchant who has been granted neither H5 payment nor mobile web payment.
	NoMobile bool
	// Redeliver is the gap between tries of a callback that is not acknowledged; 15 s by default.
	Redeliver time.Duration
}

// Simulator is an http.Handler: WeChat Pay under /v3/, Alipay at /gateway.do, the pay page under /pay/, and its
// controls under /sim/payments/.
type Simulator struct {
	http.Handler
	opts Options
	keys *keys
	stop func()

	mu     sync.Mutex
	trades map[string]*Trade // by order number
	faults []*Fault
	calls  map[string]int
}

var beijing = time.FixedZone("UTC+8", 8*60*60)

// New returns a simulator with the trades of its state folder.
func New(opts Options) (*Simulator, error) {
	opts.Redeliver = cmp.Or(opts.Redeliver, 15*time.Second)
	s := &Simulator{opts: opts, trades: map[string]*Trade{}, calls: map[string]int{}}
	var err error
	s.keys, err = loadKeys(opts.StateDir)
	if err != nil {
		return nil, err
	}
	if err := s.load(); err != nil {
		return nil, err
	}
	mux := http.NewServeMux()
	s.addWeChat(mux)
	s.addAlipay(mux)
	s.addControls(mux)
	mux.Handle("/pay/", s.Pages())
	if opts.Fallback != nil {
		mux.Handle("/", opts.Fallback)
	}
	s.Handler = mux

	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { s.redeliver(ctx) })
	s.stop = func() {
		cancel()
		running.Wait()
	}
	return s, nil
}

// Close stops the redelivery of callbacks.
func (s *Simulator) Close() { s.stop() }

func (s *Simulator) load() error {
	if s.opts.StateDir == "" {
		return nil
	}
	entries, err := os.ReadDir(s.opts.StateDir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".trade" {
			continue
		}
		t := &Trade{}
		raw, err := os.ReadFile(filepath.Join(s.opts.StateDir, entry.Name()))
		if err := cmp.Or(err, json.Unmarshal(raw, t)); err != nil {
			return fmt.Errorf("the payment simulator's %s: %w", entry.Name(), err)
		}
		s.trades[t.OrderNo] = t
	}
	return nil
}

// save puts a trade on disk before its change is answered.
func (s *Simulator) save(t *Trade) {
	s.trades[t.OrderNo] = t
	if s.opts.StateDir == "" {
		return
	}
	if err := Save(s.opts.StateDir, t); err != nil {
		slog.Error("the payment simulator cannot save a trade", "error", err)
	}
}

// Save puts a trade in a state folder, for a simulator that starts on it later.
func Save(stateDir string, t *Trade) error {
	return durable.WriteFile(filepath.Join(stateDir, t.TradeNo+".trade"), encode(t))
}

func (s *Simulator) tradesByAge() []*Trade {
	all := make([]*Trade, 0, len(s.trades))
	for _, t := range s.trades {
		all = append(all, t)
	}
	slices.SortFunc(all, func(a, b *Trade) int { return a.CreatedAt.Compare(b.CreatedAt) })
	return all
}

type object = map[string]any

func encode(v any) []byte {
	raw, _ := json.Marshal(v) // Only maps and structs of plain values come here.
	return raw
}

func origin(r *http.Request) string { return "http://" + r.Host }
