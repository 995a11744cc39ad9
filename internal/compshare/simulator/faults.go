package simulator

import (
	"slices"
	"strings"
	"time"
)

// Fault makes calls of one kind go wrong.
type Fault struct {
	// Action is Create, Start, Stop, Reboot, Terminate, ResetPassword, UpdateStopScheduler, DeleteStopScheduler,
	// Resize, Reinstall, StartWithoutGPU (which Start matches too), Describe (by id), List (with no id),
	// CreateCustomImage, TerminateCustomImage, GetImageCreateProgress, DescribeCustomImages, DescribeSharingImages,
	// DescribeImages, DescribeAvailableTypes, CheckResourceCapacity, DescribeSupportZone, GetPrice, GetBalance or
	// ListUBillDetail. Empty matches every call.
	Action string `json:"action"`
	// Machine limits the fault to calls that name this id. A fault in the rows then spares those of other machines.
	Machine string `json:"machine"`
	// Times is how many calls it hits; 0 lasts until the faults are cleared.
	Times int `json:"times"`

	// The call does nothing, and fails with this code and the vendor's message, or with this status.
	RetCode    int    `json:"ret_code"`
	Message    string `json:"message"`
	HTTPStatus int    `json:"http_status"`

	// Ignore has the cloud agree to a write on a machine that exists, and do nothing.
	Ignore bool `json:"ignore"`

	// The call takes effect, but:
	LoseReply   bool `json:"lose_reply"`   // the connection drops
	DelayMS     int  `json:"delay_ms"`     // the reply is late
	Hang        bool `json:"hang"`         // the machine or image never reaches its next state, or the scheduled stop never fires
	SlowMS      int  `json:"slow_ms"`      // an existing machine reaches its next state so much later, even if the faults are cleared
	InstallFail bool `json:"install_fail"` // the new machine, the reinstall or the new image fails
	HideMS      int  `json:"hide_ms"`      // the new machine or image shows up late
	OmitRows    bool `json:"omit_rows"`    // the reply has no rows
	BlankState  bool `json:"blank_state"`  // the rows have an empty state
	Stale       bool `json:"stale"`        // the machines' rows are as they were when the fault was added

	NoDesktop bool           `json:"no_desktop"` // after this create or start, the desktop hangs up on everyone
	ReplyID   string         `json:"reply_id"`   // the reply to a create names this machine instead of the new one
	Row       map[string]any `json:"row"`        // the machines' rows have these values, under the cloud's names

	snapshot []*Machine
}

var shortActionName = strings.NewReplacer("CompShareInstance", "", "CompShare", "")

func (f Fault) slowness() time.Duration { return time.Duration(f.SlowMS) * time.Millisecond }

func (f Fault) hiddenFor() time.Duration { return time.Duration(f.HideMS) * time.Millisecond }

// hitsRowOf reports whether a fault in the rows applies to a machine's.
func (f Fault) hitsRowOf(m *Machine) bool { return f.Machine == "" || f.Machine == m.ID }

// staleRows returns the machines that the fault hits as they were: those with these ids, or all if there are none.
func (f Fault) staleRows(ids []string) []*Machine {
	var rows []*Machine
	for _, m := range f.snapshot {
		if f.hitsRowOf(m) && (len(ids) == 0 || slices.Contains(ids, m.ID)) {
			rows = append(rows, m)
		}
	}
	return rows
}

// takeFault counts a call, and returns the first fault that hits it.
func (s *Simulator) takeFault(p params) Fault {
	action := shortActionName.Replace(p["Action"])
	if action == "Describe" && p["UHostIds.0"] == "" {
		action = "List"
	}
	names := []string{action}
	if action == "Start" && p.sizeWithoutGPU() != "" {
		names = append(names, "StartWithoutGPU")
	}
	for _, name := range names {
		s.calls[name]++
	}
	for i, f := range s.faults {
		actionMatches := f.Action == "" || slices.Contains(names, f.Action)
		machineMatches := f.Machine == "" || f.Machine == p["UHostId"] || slices.Contains(p.machineIDs(), f.Machine)
		if !actionMatches || !machineMatches {
			continue
		}
		f.Times-- // A fault that began at 0 goes negative, and so never runs out.
		if f.Times == 0 {
			s.faults = slices.Delete(s.faults, i, i+1)
		}
		return *f
	}
	return Fault{}
}

// Inject adds a fault.
func (s *Simulator) Inject(f Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if f.Stale {
		for _, m := range s.alive(s.opts.Now()) {
			f.snapshot = append(f.snapshot, m.clone())
		}
	}
	s.faults = append(s.faults, &f)
}

// Heal clears every fault, and lets hanging machines and images go on.
func (s *Simulator) Heal() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.faults = nil
	now := s.opts.Now()
	for _, image := range s.images {
		s.advanceImage(image, now)
		if image.Next != "" && image.NextAt.IsZero() {
			image.NextAt = now
			s.journal.appendImage(image)
		}
	}
	for _, m := range s.machines {
		if m.Next != "" && m.NextAt.IsZero() {
			m.NextAt = now
			s.journal.append(m)
		}
	}
}

// Calls counts the signed calls so far of an action, named as in Fault.
func (s *Simulator) Calls(action string) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.calls[action]
}
