package simulator

import (
	"encoding/base64"
	"strings"
	"time"
)

// The states, as the cloud spells them. A Destroyed machine is remembered but never described.
const (
	Initializing = "Initializing"
	Starting     = "Starting"
	Running      = "Running"
	Stopping     = "Stopping"
	Stopped      = "Stopped"
	Rebooting    = "Rebooting"
	ImageMaking  = "ImageMaking"
	Resizing     = "Resizing"
	Reinstalling = "Reinstalling"
	InstallFail  = "Install Fail"
	Destroyed    = "Destroyed"
)

const reclaimAfter = 7 * 24 * time.Hour

// Run is a stretch of time for which a machine was on, or was rebooting. To is zero while it lasts.
type Run struct {
	From time.Time `json:"from"`
	To   time.Time `json:"to,omitzero"`
}

// Machine is one instance, with the cloud's own record of when it ran.
type Machine struct {
	ID          string `json:"id"`
	Name        string `json:"name"`
	State       string `json:"state"`
	ChargeType  string `json:"charge_type"`
	GPUType     string `json:"gpu_type"`
	CPU         int    `json:"cpu"`
	MemoryMB    int    `json:"memory_mb"`
	DiskGB      int    `json:"disk_gb"`
	IP          string `json:"ip"`
	Password    string `json:"password"`
	Runs        []Run  `json:"runs"`
	Reboots     int    `json:"reboots"`
	RebootTimes []Run  `json:"reboot_times,omitempty"` // each lies inside a run

	Zone           string `json:"zone"`
	FirewallID     string `json:"firewall_id"`
	ImageID        string `json:"image_id"`
	Files          Files  `json:"files"`
	InstalledFiles Files  `json:"installed_files"` // as they came from its image, before any boot
	Reinstalls     int    `json:"reinstalls"`

	// WithoutGPU is the size, A or B, of its latest start, if that was without a GPU.
	WithoutGPU       string `json:"without_gpu"`
	StartsWithoutGPU int    `json:"starts_without_gpu"`

	DestroyedAt time.Time `json:"destroyed_at,omitzero"`
	Reclaimed   bool      `json:"reclaimed"` // the cloud destroyed it, because it was off for too long

	NoIP            bool `json:"no_ip"`            // the cloud gives no public address
	DesktopSilent   bool `json:"desktop_silent"`   // the desktop never answers
	NoDesktop       bool `json:"no_desktop"`       // the desktop hangs up, until the next start
	DesktopRequests int  `json:"desktop_requests"` // the connection requests that reached it while it ran

	CertificateRenewals int `json:"certificate_renewals"` // how often its desktop's certificate was replaced

	CPULoad float64 `json:"cpu_load"`
	GPULoad float64 `json:"gpu_load"`
	NoLoad  bool    `json:"no_load"`

	BootedAt      time.Time `json:"booted_at,omitzero"` // the end of the latest boot or reboot
	StoppedAt     time.Time `json:"stopped_at,omitzero"`
	ReleaseAt     time.Time `json:"release_at,omitzero"`
	ScheduledStop time.Time `json:"scheduled_stop,omitzero"`
	HiddenUntil   time.Time `json:"hidden_until,omitzero"`

	ScheduledStopHangs bool `json:"scheduled_stop_hangs"` // it is shown, and never fires

	// Next is the state that it reaches at NextAt. With no NextAt it hangs.
	Next   string    `json:"next,omitempty"`
	NextAt time.Time `json:"next_at,omitzero"`
}

// advance plays out what has happened by now. Nothing needs a timer, so time passes while the simulator is down too.
func (m *Machine) advance(now time.Time) {
	isReclaimedFirst := m.awaitsReclaim() && m.ReleaseAt.Before(m.NextAt)
	if !m.NextAt.IsZero() && !m.NextAt.After(now) && !isReclaimedFirst {
		m.enter(m.Next, m.NextAt)
	}
	if m.State == Running && !m.ScheduledStop.IsZero() && !m.ScheduledStop.After(now) && !m.ScheduledStopHangs {
		if !m.ScheduledStop.Before(m.Runs[len(m.Runs)-1].From) {
			m.enter(Stopped, m.ScheduledStop)
		}
		m.ScheduledStop = time.Time{}
	}
	if m.awaitsReclaim() && !m.ReleaseAt.After(now) {
		m.enter(Destroyed, m.ReleaseAt)
		m.Reclaimed = true
	}
}

func (m *Machine) isOn() bool { return len(m.Runs) > 0 && m.Runs[len(m.Runs)-1].To.IsZero() }

// isWorkedOn reports whether the cloud is busy with the machine in a way that neither boots nor stops it.
func (m *Machine) isWorkedOn() bool {
	return m.State == ImageMaking || m.State == Resizing || m.State == Reinstalling
}

// awaitsReclaim reports whether the seven days are running. Only a start is documented to end them.
func (m *Machine) awaitsReclaim() bool { return m.State == Stopped || (m.isWorkedOn() && !m.isOn()) }

func (m *Machine) diskID() string { return "bsi-" + strings.TrimPrefix(m.ID, "uhost-") }

func (m *Machine) enter(state string, at time.Time) {
	on := m.isOn()
	if state == Running && !on {
		m.Runs = append(m.Runs, Run{From: at})
	}
	if on && (state == Stopped || state == Destroyed) {
		m.Runs[len(m.Runs)-1].To = at
	}
	if m.State == Rebooting && len(m.RebootTimes) > 0 {
		m.RebootTimes[len(m.RebootTimes)-1].To = at
	}
	if state == Running && (!on || !m.isWorkedOn()) {
		m.BootedAt = at
		m.Files.Version++
	}
	if state == Destroyed {
		m.DestroyedAt = at
	}
	if state == Stopped && (on || !m.isWorkedOn()) {
		m.StoppedAt = at
		m.ReleaseAt = at.Add(reclaimAfter)
	}
	m.State = state
	m.Next = ""
	m.NextAt = time.Time{}
}

// begin puts the machine in a passing state, from which it reaches next at the given time unless it is to hang.
func (m *Machine) begin(state, next string, at time.Time, hang bool) {
	m.State = state
	m.Next = next
	if !hang {
		m.NextAt = at
	}
}

func unix(t time.Time) int64 {
	if t.IsZero() {
		return 0
	}
	return t.Unix()
}

func (m *Machine) row() fields {
	addresses := []fields{{"Type": "Private", "IP": "10.60.0.2"}}
	if !m.NoIP && m.State != ImageMaking {
		addresses = append(addresses, fields{"Type": "BGP", "IP": m.IP})
	}
	row := fields{
		"UHostId": m.ID, "Name": m.Name, "State": m.State, "ChargeType": m.ChargeType, "OsType": "Windows",
		"InstanceType": "UHost", "MachineType": "G", "GpuType": m.GPUType, "GPU": 1, "CPU": m.CPU, "Memory": m.MemoryMB,
		"Password": base64.StdEncoding.EncodeToString([]byte(m.Password)),
		"StopTime": unix(m.StoppedAt), "SchedulerStopTime": unix(m.ScheduledStop),
		"Region": regionOf(m.Zone), "Zone": m.Zone, "CompShareImageId": m.ImageID,
		"IPSet":   addresses,
		"DiskSet": []fields{{"DiskId": m.diskID(), "DiskType": "CLOUD_SSD", "IsBoot": "True", "Size": m.DiskGB}},

		"MonitorMessages": m.monitorMessages(),
	}
	if small, ok := sizesWithoutGPU[m.WithoutGPU]; ok {
		row["GPU"] = 0
		row["CPU"] = small.cores
		row["Memory"] = small.memoryMB
	}
	if len(m.Runs) > 0 {
		row["StartTime"] = unix(m.Runs[len(m.Runs)-1].From)
	}
	if m.State == Stopped {
		row["ReleaseTime"] = unix(m.ReleaseAt)
	}
	return row
}
