// Package simulator is a stand-in for CompShare: it speaks the wire protocol, checks signatures, enforces the
// state rules, and fails on request. It shares no code with the client, so that each checks the other.
package simulator

import (
	"cmp"
	"crypto/sha1" //nolint:gosec // The protocol prescribes it.
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"
)

// The made-up account that the demo and the tests use.
const (
	PublicKey  = "demo-public"
	PrivateKey = "demo-private"
	ProjectID  = "org-demo"
	// DefaultImage is the default of UCLOUD_IMAGE_ID. Another account shares it with this one.
	DefaultImage = "compshareImage-1mnqn08rd1xz"
)

// Options set a simulator up. The zero value is an instant cloud that forgets everything at exit.
type Options struct {
	PublicKey, PrivateKey string
	StateFile             string
	Boot                  time.Duration // to create, start or reboot, and again for the desktop; stopping takes half
	Now                   func() time.Time
}

// Account is the state of the operator's account.
type Account struct {
	Balance    string `json:"balance"`
	Quota      int    `json:"quota"` // 0 for no limit
	OutOfStock bool   `json:"out_of_stock"`
	Arrears    bool   `json:"arrears"` // an order is unpaid, whatever the balance
	// SoldOut lists the GPU types that are out of stock while the others are not.
	SoldOut []string `json:"sold_out"`

	// These choose the other reading where the vendor's documents are silent or disagree.
	NoStartWithoutGPU bool `json:"no_start_without_gpu"` // no machine can start without a GPU
	NoImageWithoutGPU bool `json:"no_image_without_gpu"` // after such a start not even size B can be imaged
	ReinstallBoots    bool `json:"reinstall_boots"`      // a reinstall leaves the machine running
	MaxStopLeadHours  int  `json:"max_stop_lead_hours"`  // how far ahead a stop may be scheduled; 0 for no limit
}

// Simulator is an http.Handler: the protocol at /, and its controls under /sim/.
type Simulator struct {
	http.Handler
	opts Options

	mu       sync.Mutex
	machines []*Machine // oldest first, destroyed ones too
	byID     map[string]*Machine
	images   []*Image // oldest first, deleted ones too
	account  Account
	faults   []*Fault
	calls    map[string]int
	journal  *journal
	desktops *desktops
}

// New returns a simulator with the machines and images of its state file.
func New(opts Options) (*Simulator, error) {
	if opts.Now == nil {
		opts.Now = time.Now
	}
	if opts.PublicKey == "" {
		opts.PublicKey = PublicKey
		opts.PrivateKey = PrivateKey
	}
	s := &Simulator{opts: opts, byID: map[string]*Machine{}, calls: map[string]int{}, account: Account{Balance: "10000.00"}}
	s.images = builtInImages()
	if opts.StateFile != "" {
		var saved []record
		var err error
		s.journal, saved, err = openJournal(opts.StateFile)
		if err != nil {
			return nil, err
		}
		s.restore(saved)
	}
	mux := http.NewServeMux()
	mux.HandleFunc("/{$}", s.serveProtocol)
	s.addControls(mux)
	s.Handler = mux
	return s, nil
}

// Close releases the desktops' port and the state file.
func (s *Simulator) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.desktops.close()
	s.desktops = nil
	return s.journal.close()
}

type (
	params map[string]string
	fields map[string]any
)

// The RetCodes with which the simulator refuses a call. The client has its own list, on purpose.
const (
	codeActionMissing         = 160
	codeActionUnknown         = 161
	codeSignatureMissing      = 170
	codeSignatureWrong        = 171
	codeNoSuchUser            = 172
	codeParamMissing          = 210
	codeParamInvalid          = 230
	codeParamMalformed        = 280
	codeImageUnusable         = 8017
	codeNotFound              = 8039
	codeQuotaReached          = 8095
	codeBadPassword           = 8314
	codeDiskTooSmall          = 8315
	codeBadCPUMemoryRatio     = 8333
	codeNoStockToStart        = 8357
	codeBadPaging             = 8401
	codeNoStartWithoutGPU     = 8442
	codeOneStartingWithoutGPU = 8443
	codeOneRunningWithoutGPU  = 8445
	codeTaskRunning           = 8903
	codeWrongPowerState       = 8905
	codeImageBeingMade        = 8964
	codeArrears               = 226601
	codeImageDoesNotFitGPU    = 226603
	codeNoStockToCreate       = 226604
)

func refuse(code int, message string) fields { return fields{"RetCode": code, "Message": message} }

// Sign computes the signature of a request's parameters.
func Sign(p map[string]string, privateKey string) string {
	var text strings.Builder
	for _, key := range slices.Sorted(maps.Keys(p)) {
		if key != "Signature" {
			text.WriteString(key + p[key])
		}
	}
	sum := sha1.Sum([]byte(text.String() + privateKey)) //nolint:gosec // The protocol prescribes it.
	return hex.EncodeToString(sum[:])
}

// parse returns the parameters flattened as in a form, and as they are signed.
func parse(r *http.Request) (flat, signed params, err error) {
	flat, signed = params{}, params{}
	if !strings.HasPrefix(r.Header.Get("Content-Type"), "application/json") {
		err = r.ParseForm()
		for key := range r.Form {
			flat[key] = r.Form.Get(key)
		}
		return flat, flat, err
	}
	var body map[string]any
	decoder := json.NewDecoder(io.LimitReader(r.Body, 1<<20))
	decoder.UseNumber()
	err = decoder.Decode(&body)
	for key, value := range body {
		list, ok := value.([]any)
		if !ok {
			flat[key] = fmt.Sprint(value)
			signed[key] = fmt.Sprint(value)
		}
		for i, item := range list {
			flat[fmt.Sprintf("%s.%d", key, i)] = fmt.Sprint(item)
			signed[key] += fmt.Sprint(item)
		}
	}
	return flat, signed, err
}

func (s *Simulator) serveProtocol(w http.ResponseWriter, r *http.Request) {
	p, signed, err := parse(r)
	var reply fields
	var fault Fault
	switch {
	case err != nil:
		reply = refuse(codeParamMalformed, "Malformed request")
	case p["Action"] == "":
		reply = refuse(codeActionMissing, "Missing Action")
	case p["Signature"] == "":
		reply = refuse(codeSignatureMissing, "Missing Signature")
	case p["PublicKey"] != s.opts.PublicKey:
		reply = refuse(codeNoSuchUser, "User Not Exists")
	case p["Signature"] != Sign(signed, s.opts.PrivateKey):
		reply = refuse(codeSignatureWrong, "Signature VerifyAC Error")
	default:
		reply, fault = s.perform(p)
		reply["Action"] = p["Action"] + "Response"
	}
	select {
	case <-time.After(time.Duration(fault.DelayMS) * time.Millisecond):
	case <-r.Context().Done():
	}
	switch {
	case fault.LoseReply:
		panic(http.ErrAbortHandler)
	case fault.HTTPStatus != 0:
		w.WriteHeader(fault.HTTPStatus)
	default:
		writeJSON(w, reply)
	}
}

func (s *Simulator) perform(p params) (fields, Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	fault := s.takeFault(p)
	if fault.RetCode != 0 || fault.HTTPStatus != 0 {
		return refuse(fault.RetCode, cmp.Or(fault.Message, "Injected fault")), fault
	}
	reply := s.act(p, fault, s.opts.Now())
	if reply["RetCode"] == nil {
		reply["RetCode"] = 0
	}
	return reply, fault
}

func writeJSON(w http.ResponseWriter, v any) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(v)
}
