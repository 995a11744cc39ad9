package lifecycle

import (
	"cmp"
	"time"

	"cloudpc/internal/instant"
)

// Power is a machine's state at the cloud, reduced to what the rules tell apart.
type Power string

// The power states.
const (
	Missing Power = "missing" // a look that succeeded found no such machine
	On      Power = "on"
	Off     Power = "off"
	Busy    Power = "busy"    // it is being made, is booting, rebooting or shutting down, or has an Operation
	Broken  Power = "broken"  // it failed to install
	Unknown Power = "unknown" // the cloud named a state that we do not know
)

// Values lists the power states.
func (Power) Values() []string { return []string{"missing", "on", "off", "busy", "broken", "unknown"} }

// The image is Windows, and the cloud's stock firewalls open its remote desktop.
const (
	DesktopPort = 3389
	DesktopUser = "administrator"
)

// Hardware is what a machine is made of.
type Hardware struct {
	GPUType   string `db:"gpu_type" json:"gpu_type" col:"GPU|GPU"`
	CPUCores  int64  `db:"cpu_cores" json:"cpu_cores" col:"CPU核数|Cores"`
	MemoryGB  int64  `db:"memory_gb" json:"memory_gb" col:"内存GB|Memory GB"`
	StorageGB int64  `db:"storage_gb" json:"storage_gb" col:"存储GB|Storage GB"`
}

// Machine is one reading of an instance at the cloud. It holds a password, so it never enters a workflow.
type Machine struct {
	Hardware
	Location
	ID        string
	Name      string
	Power     Power
	State     string // the cloud's own word for it, for staff
	Rebooting bool   // it is Busy with a reboot
	Host      string
	Password  string
	StartedAt instant.Instant
	StoppedAt instant.Instant
	ReclaimAt instant.Instant // when the cloud destroys it, if it stays off
	DeadmanAt instant.Instant // when the cloud stops it by itself
	Load      Load
	// ReclaimIsReckoned says that the cloud gives no date, so that ReclaimAt is at best worked out from the stop time.
	ReclaimIsReckoned bool

	Operation  Operation // what it is Busy with, if that leaves it off
	ImageID    string    // the cloud's, of the image that it was made or last reinstalled from
	BootDiskID string
	PayAsYouGo bool // the cloud says that it bills only the time for which it runs, and its disk
	// GPUs is 0 from a start without a GPU until the next ordinary start. Its cores and memory are then not its own.
	GPUs               int64
	CanStartWithoutGPU bool
}

// Operation is work that the cloud does on a stopped machine.
type Operation string

// The operations.
const (
	MakingImage  Operation = "making_image"
	Resizing     Operation = "resizing"
	Reinstalling Operation = "reinstalling"
)

// OffSince returns when the machine went off, if the cloud's stop time lies between since and now.
// The cloud counts whole seconds, so this is the end of the second that it names: the machine
// was certainly off from then on.
func (m Machine) OffSince(since, now instant.Instant) (instant.Instant, bool) {
	off := m.StoppedAt.Add(time.Second)
	return min(off, now+1), off > since && m.StoppedAt.Due(now)
}

func (m Machine) stateName() string { return cmp.Or(m.State, string(m.Power)) }

// bootedAt tells one boot from the next. It is never zero, even if the cloud gives no start time.
func (m Machine) bootedAt() instant.Instant { return max(m.StartedAt, 1) }

// Failure sorts a failed cloud call by what may be done next.
type Failure string

// The failures.
const (
	NotSent        Failure = "not_sent"        // it never left this process, so it counts for nothing
	Retry          Failure = "retry"           // it did nothing, and may work later
	OutcomeUnknown Failure = "outcome_unknown" // it may have worked: look before sending it again
	Permanent      Failure = "permanent"       // it will not work until a person acts
	WrongState     Failure = "wrong_state"     // the machine is busy or has moved on: look again
	NotFound       Failure = "not_found"
	OutOfStock     Failure = "out_of_stock"
	Quota          Failure = "quota"
	Arrears        Failure = "arrears"
	// AnotherWithoutGPU refuses a start without a GPU, because the account may have only one such machine on.
	AnotherWithoutGPU Failure = "another_without_gpu"
)

// CallFailure is how a call to the cloud failed. It is zero for one that worked.
type CallFailure struct {
	Kind   Failure
	Detail string // what the cloud said, for staff
}

// Final reports whether repeating the call is pointless for now.
func (f Failure) Final() bool {
	return f == Permanent || f == OutOfStock || f == Quota || f == Arrears || f == AnotherWithoutGPU
}

// BlocksAccount reports whether the failure stands in the way of every machine.
func (f Failure) BlocksAccount() bool { return f == Quota || f == Arrears }

// Cause is what a customer is told.
func (f Failure) Cause() Cause {
	switch f {
	case OutOfStock, AnotherWithoutGPU:
		return NoGPU
	case Quota:
		return CloudQuota
	case Arrears:
		return CloudArrears
	case Retry, OutcomeUnknown:
		return CloudUnreachable
	}
	return CloudRefused
}
