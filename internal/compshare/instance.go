package compshare

import (
	"encoding/base64"
	"encoding/json"
	"regexp"
	"strings"
	"time"

	"github.com/ucloud/ucloud-sdk-go/ucloud/response"

	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
)

// reclaimAfter is how long the cloud keeps a stopped machine before it destroys it, disk and all.
const reclaimAfter = 7 * 24 * time.Hour

var vendorZone = time.FixedZone("CST", 8*3600)

// stateName keeps a state that we do not know short and plain, since it goes into logs and workflow histories.
var stateName = regexp.MustCompile(`^[\w -]{0,40}`)

// describeReply has only the fields that we use, so that a change in any other cannot fail the reply.
type describeReply struct {
	response.CommonBase
	TotalCount int
	UHostSet   []instance
}

// instance is a machine as the cloud describes it. Times are Unix seconds.
type instance struct {
	ID          string `json:"UHostId"`
	Name        string
	State       string
	Region      string
	Zone        string
	ImageID     string `json:"CompShareImageId"`
	Password    string // in base64
	GPUType     string `json:"GpuType"`
	ChargeType  string
	GPU         int64
	CPU         int64
	Memory      int64 // in MB
	StartTime   int64
	StopTime    int64
	ReleaseTime int64 // when the cloud will destroy a stopped machine
	// The time of a scheduled stop has one name in the vendor's documents and another in its SDK.
	SchedulerStopTime, StopSchedulerTime int64

	SupportWithoutGpuStart bool

	IPSet   []struct{ IP, Type string }
	DiskSet []struct {
		ID     string `json:"DiskId"`
		IsBoot string // "True" or "False"
		Size   int64  // in GB
	}

	MonitorMessages json.RawMessage
}

// machineIn compares ids again, because if the cloud ignores the filter it lists every instance.
func (c *Client) machineIn(r *describeReply, id string) lifecycle.Machine {
	for _, row := range r.UHostSet {
		if row.ID == id {
			return c.machineOf(row)
		}
	}
	return lifecycle.Machine{ID: id, Power: lifecycle.Missing}
}

func (c *Client) machineOf(i instance) lifecycle.Machine {
	m := lifecycle.Machine{
		ID: i.ID, Name: i.Name, Power: power(i.State), Password: decodePassword(i.Password),
		State: stateName.FindString(i.State), Rebooting: i.State == "Rebooting",
		Hardware:  lifecycle.Hardware{GPUType: i.GPUType, CPUCores: i.CPU, MemoryGB: i.Memory / 1024},
		StartedAt: instant.Unix(i.StartTime), StoppedAt: instant.Unix(i.StopTime),
		DeadmanAt: instant.Unix(max(i.SchedulerStopTime, i.StopSchedulerTime)),
		Location:  c.locationOf(i.Region, i.Zone), ImageID: i.ImageID, Operation: operations[i.State],
		GPUs: i.GPU, CanStartWithoutGPU: i.SupportWithoutGpuStart,
		Load: decodeLoad(i.MonitorMessages), PayAsYouGo: i.ChargeType == payAsYouGo,
	}
	for _, ip := range i.IPSet {
		// These are the two types of public address. The other type is Private.
		if strings.EqualFold(ip.Type, "Bgp") || strings.EqualFold(ip.Type, "Internation") {
			m.Host = ip.IP
		}
	}
	for _, disk := range i.DiskSet {
		m.StorageGB += disk.Size
		if strings.EqualFold(disk.IsBoot, "True") {
			m.BootDiskID = disk.ID
		}
	}
	if m.Power == lifecycle.Off {
		m.ReclaimAt = i.reclaimAt()
		m.ReclaimIsReckoned = i.ReleaseTime <= 0
	}
	return m
}

// reclaimAt returns when the cloud will destroy a stopped machine. The vendor says in one place seven days after the
// stop, and in another noon on that day, so this takes the earlier.
func (i instance) reclaimAt() instant.Instant {
	at := instant.Unix(i.ReleaseTime)
	if at <= 0 {
		if i.StopTime <= 0 {
			return 0
		}
		at = instant.Unix(i.StopTime).Add(reclaimAfter)
	}
	return min(at, at.Day(vendorZone).Start(vendorZone).Add(12*time.Hour))
}

var operations = map[string]lifecycle.Operation{
	"ImageMaking": lifecycle.MakingImage, "Resizing": lifecycle.Resizing, "Reinstalling": lifecycle.Reinstalling,
}

func power(state string) lifecycle.Power {
	switch state {
	case "Running":
		return lifecycle.On
	case "Stopped":
		return lifecycle.Off
	case "Install Fail":
		return lifecycle.Broken
	case "Initializing", "Install", "Pending", "Starting", "Stopping", "Rebooting", "Resizing", "Reinstalling", "ImageMaking":
		return lifecycle.Busy
	}
	return lifecycle.Unknown // The state is empty when the cloud itself could not read it.
}

// decodePassword decodes base64. Some replies are reported to hold plain text instead, which is returned as it is.
func decodePassword(s string) string {
	raw, err := base64.StdEncoding.DecodeString(s)
	if err != nil || strings.ContainsFunc(string(raw), func(r rune) bool { return r <= ' ' || r > '~' }) {
		return s
	}
	return string(raw)
}
