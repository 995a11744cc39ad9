package simulator

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// act carries out a call that is correctly signed, and returns its reply.
func (s *Simulator) act(p params, fault Fault, now time.Time) fields {
	switch p["Action"] {
	case "CreateCompShareInstance":
		return s.create(p, fault, now)
	case "DescribeCompShareInstance":
		return s.describe(p, fault, now)
	case "CreateCompShareCustomImage":
		return s.createImage(p, fault, now)
	case "TerminateCompShareCustomImage":
		return s.deleteImage(p, now)
	case "GetCompShareImageCreateProgress":
		return s.imageProgress(p, now)
	case "DescribeCompShareCustomImages":
		return s.describeImages(CustomImage, p, fault, now)
	case "DescribeCompShareSharingImages":
		return s.describeImages(SharedImage, p, fault, now)
	case "DescribeCompShareImages":
		if p["ImageType"] == AppImage {
			return s.describeImages(AppImage, p, fault, now)
		}
		return s.describeImages(SystemImage, p, fault, now)
	case "DescribeCompShareSupportZone":
		return s.supportedZones()
	case "DescribeAvailableCompShareInstanceTypes":
		return s.instanceTypes(p)
	case "CheckCompShareResourceCapacity":
		return s.capacity(p)
	case "GetCompShareInstancePrice":
		return price(p)
	case "ListUBillDetail":
		return s.bill(p, fault, now)
	case "GetBalance":
		return fields{"AccountInfo": fields{"Amount": s.account.Balance, "AmountAvailable": s.account.Balance}}
	}
	change, ok := changes[p["Action"]]
	if !ok {
		return refuse(codeActionUnknown, "Action Not Found")
	}
	m, refusal := s.machineToChange(p, change.from, now)
	if refusal != nil {
		return refusal
	}
	if fault.Ignore {
		return fields{"UHostId": m.ID}
	}
	refusal = change.apply(s, m, p, fault, now)
	if refusal != nil {
		return refusal
	}
	if !m.NextAt.IsZero() {
		m.NextAt = m.NextAt.Add(fault.slowness())
	}
	s.journal.append(m)
	return fields{"UHostId": m.ID}
}

// machineToChange returns the machine that a write names, if it is in the write's zone, free, and in one of these states.
func (s *Simulator) machineToChange(p params, from []string, now time.Time) (m *Machine, refusal fields) {
	if refusal := p.require("UHostId"); refusal != nil {
		return nil, refusal
	}
	if refusal := p.checkZone(); refusal != nil {
		return nil, refusal
	}
	m = s.machine(p["UHostId"], now)
	switch {
	case m == nil || m.State == Destroyed || m.Zone != p["Zone"]:
		return nil, refuse(codeNotFound, "Resource not exist")
	case m.State == ImageMaking:
		return nil, refuse(codeImageBeingMade, "An image is being made from the instance")
	case m.Next != "":
		return nil, refuse(codeTaskRunning, "InstanceOperationInProgress")
	case !slices.Contains(from, m.State):
		return nil, refuse(codeWrongPowerState, "Wrong power state")
	}
	return m, nil
}

func (s *Simulator) machine(id string, now time.Time) *Machine {
	m := s.byID[id]
	if m != nil {
		m.advance(now)
	}
	return m
}

// changes are the calls on one machine, with the states that allow them.
var changes = map[string]struct {
	from  []string
	apply func(s *Simulator, m *Machine, p params, fault Fault, now time.Time) fields
}{
	"StartCompShareInstance":     {[]string{Stopped}, (*Simulator).start},
	"ResizeCompShareInstance":    {[]string{Stopped}, (*Simulator).resize},
	"ReinstallCompShareInstance": {[]string{Stopped}, (*Simulator).reinstall},
	"StopCompShareInstance": {[]string{Running}, func(s *Simulator, m *Machine, _ params, fault Fault, now time.Time) fields {
		m.begin(Stopping, Stopped, now.Add(s.opts.Boot/2), fault.Hang)
		return nil
	}},
	"RebootCompShareInstance": {[]string{Running}, func(s *Simulator, m *Machine, _ params, fault Fault, now time.Time) fields {
		m.Reboots++
		m.RebootTimes = append(m.RebootTimes, Run{From: now})
		m.begin(Rebooting, Running, now.Add(s.opts.Boot), fault.Hang)
		return nil
	}},
	"TerminateCompShareInstance": {[]string{Stopped, InstallFail}, func(s *Simulator, m *Machine, _ params, _ Fault, now time.Time) fields {
		m.enter(Destroyed, now)
		s.closeDesktop(m)
		return nil
	}},
	"ResetCompShareInstancePassword": {[]string{Stopped}, func(_ *Simulator, m *Machine, p params, _ Fault, _ time.Time) fields {
		password, ok := windowsPassword(p["Password"])
		if !ok {
			return refuse(codeBadPassword, "Password is not valid")
		}
		m.Password = password
		return nil
	}},
	"UpdateCompShareStopScheduler": {[]string{Running}, func(s *Simulator, m *Machine, p params, fault Fault, now time.Time) fields {
		if p["ProjectId"] == "" || p["SchedulerStopTime"] == "" {
			return refuse(codeParamMissing, "Missing params [ProjectId, SchedulerStopTime]")
		}
		at := time.Unix(int64(p.number("SchedulerStopTime")), 0)
		isTooFar := s.account.MaxStopLeadHours > 0 && at.Sub(now) > time.Duration(s.account.MaxStopLeadHours)*time.Hour
		if at.Sub(now) < 300*time.Second || isTooFar {
			return refuse(codeParamInvalid, "Params [SchedulerStopTime] not available")
		}
		m.ScheduledStop = at
		m.ScheduledStopHangs = fault.Hang
		return nil
	}},
	"DeleteCompShareStopScheduler": {[]string{Running, Stopped}, func(_ *Simulator, m *Machine, _ params, _ Fault, _ time.Time) fields {
		m.ScheduledStop = time.Time{}
		return nil
	}},
}

// require refuses a call that lacks one of these parameters.
func (p params) require(keys ...string) fields {
	for _, key := range keys {
		if p[key] == "" {
			return refuse(codeParamMissing, "Missing params ["+key+"]")
		}
	}
	return nil
}

// pageOf returns the rows that a listing asks for, if its offset and limit are valid.
func pageOf[T any](all []T, p params) (page []T, ok bool) {
	offset := p.number("Offset")
	limit := cmp.Or(p.number("Limit"), 20)
	if offset < 0 || offset > len(all) || limit < 0 || limit > 100 {
		return nil, false
	}
	return all[offset:min(offset+limit, len(all))], true
}

func (p params) number(key string) int {
	n, _ := strconv.Atoi(p[key])
	return n
}

// machineIDs returns the ids that a call to describe machines names.
func (p params) machineIDs() []string {
	var ids []string
	for i := 0; p[fmt.Sprint("UHostIds.", i)] != ""; i++ {
		ids = append(ids, p[fmt.Sprint("UHostIds.", i)])
	}
	return ids
}

var (
	legalName        = regexp.MustCompile(`^[\p{Han}\w.,:-]{1,63}$`)
	legalPassword    = regexp.MustCompile("^[A-Za-z0-9()`~!@#$%^&*\\-+=_|{}\\[\\]:;'<>,.?/]{8,30}$")
	characterClasses = []*regexp.Regexp{
		regexp.MustCompile(`[a-z]`), regexp.MustCompile(`[A-Z]`), regexp.MustCompile(`\d`), regexp.MustCompile(`[^A-Za-z\d]`),
	}
)

// windowsPassword decodes a password, and reports whether Windows would accept it: it needs three classes of
// character, and must not contain three letters in a row of the user's name.
func windowsPassword(encoded string) (string, bool) {
	raw, err := base64.StdEncoding.DecodeString(encoded)
	used := 0
	for _, class := range characterClasses {
		if class.Match(raw) {
			used++
		}
	}
	const user = "administrator"
	for i := range len(user) - 2 {
		if strings.Contains(strings.ToLower(string(raw)), user[i:i+3]) {
			return "", false
		}
	}
	return string(raw), err == nil && used >= 3 && legalPassword.Match(raw)
}

func (s *Simulator) create(p params, fault Fault, now time.Time) fields {
	if refusal := p.require("GpuType", "GPU", "CPU", "Memory", "CompShareImageId", "Disks.0.Size"); refusal != nil {
		return refusal
	}
	if refusal := p.checkZone(); refusal != nil {
		return refusal
	}
	m := &Machine{
		Name: cmp.Or(p["Name"], "host"), ChargeType: cmp.Or(p["ChargeType"], "Month"), GPUType: p["GpuType"],
		CPU: p.number("CPU"), MemoryMB: p.number("Memory"), DiskGB: p.number("Disks.0.Size"),
		Zone: p["Zone"], FirewallID: p["SecurityGroupId"], HiddenUntil: now.Add(fault.hiddenFor()), NoDesktop: fault.NoDesktop,
	}
	image := s.imageFor(p, now)
	if refusal := checkInstall(image, m); refusal != nil {
		return refusal
	}
	var ok bool
	m.Password, ok = windowsPassword(cmp.Or(p["Password"], base64.StdEncoding.EncodeToString([]byte("Sim-Pass-1"))))
	switch {
	case !ok:
		return refuse(codeBadPassword, "Password is not valid")
	case !legalName.MatchString(m.Name):
		return refuse(codeParamInvalid, "Params [Name] not available")
	case m.DiskGB > maxDiskGB:
		return refuse(codeParamInvalid, "Params [Disks.0.Size] not available")
	case !isSold(m.GPUType, m.CPU, m.MemoryMB):
		return refuse(codeBadCPUMemoryRatio, "CPU and memory do not match")
	case s.account.Arrears:
		return refuse(codeArrears, "Account in arrears")
	case s.account.Quota > 0 && len(s.alive(now)) >= s.account.Quota:
		return refuse(codeQuotaReached, "Quota exceeded")
	case s.account.isSoldOut(m.GPUType):
		return refuse(codeNoStockToCreate, "Resource not enough")
	}
	next := Running
	if fault.InstallFail {
		next = InstallFail
	}
	m.install(image)
	m.begin(Initializing, next, now.Add(s.opts.Boot), fault.Hang)
	s.add(m)
	return fields{"UHostIds": []string{cmp.Or(fault.ReplyID, m.ID)}}
}

func (s *Simulator) add(m *Machine) {
	m.ID = newID("uhost-")
	m.IP = fmt.Sprintf("127.0.%d.%d", 1+len(s.machines)/250%250, 1+len(s.machines)%250)
	if s.desktops != nil && s.desktops.shared {
		m.IP = sharedIP
	}
	s.openDesktop(m)
	s.machines = append(s.machines, m)
	s.byID[m.ID] = m
	s.journal.append(m)
}

func (s *Simulator) alive(now time.Time) []*Machine {
	var alive []*Machine
	for _, m := range s.machines {
		m.advance(now)
		if m.State != Destroyed {
			alive = append(alive, m)
		}
	}
	return alive
}

func (s *Simulator) describe(p params, fault Fault, now time.Time) fields {
	var found []*Machine
	for _, id := range p.machineIDs() {
		if m := s.machine(id, now); m != nil && m.State != Destroyed {
			found = append(found, m)
		}
	}
	if p["UHostIds.0"] == "" {
		found = s.alive(now)
	}
	if fault.Stale {
		found = slices.Concat(slices.DeleteFunc(found, fault.hitsRowOf), fault.staleRows(p.machineIDs()))
	}
	found = slices.DeleteFunc(found, func(m *Machine) bool { return m.HiddenUntil.After(now) || !p.covers(m.Zone) })

	page, ok := pageOf(found, p)
	if !ok || len(p.machineIDs()) > 100 {
		return refuse(codeBadPaging, "Bad paging")
	}
	var rows []fields // The cloud sends null for an empty list.
	for _, m := range page {
		row := m.row()
		row["SupportWithoutGpuStart"] = s.canStartWithoutGPU(m)
		if fault.BlankState && fault.hitsRowOf(m) {
			row["State"] = ""
		}
		if fault.hitsRowOf(m) {
			maps.Copy(row, fault.Row)
		}
		if !fault.OmitRows || !fault.hitsRowOf(m) {
			rows = append(rows, row)
		}
	}
	return fields{"TotalCount": len(found), "UHostSet": rows}
}
