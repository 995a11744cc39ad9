package simulator

import (
	"cmp"
	"time"
)

// These calls change what a stopped machine is made of, or what it runs with.

type size struct{ cores, memoryMB int }

var sizesWithoutGPU = map[string]size{"A": {2, 4096}, "B": {8, 16384}}

// sizeWithoutGPU returns the size that a start asks for, or nothing for an ordinary start.
func (p params) sizeWithoutGPU() string {
	if p["WithoutGpu"] == "true" {
		return cmp.Or(p["WithoutGpuSpec"], "A")
	}
	return p["WithoutGpuSpec"]
}

func (s *Simulator) start(m *Machine, p params, fault Fault, now time.Time) fields {
	withoutGPU := p.sizeWithoutGPU()
	switch {
	case s.account.Arrears:
		return refuse(codeArrears, "Account in arrears")
	case withoutGPU != "":
		if refusal := s.checkStartWithoutGPU(m, withoutGPU, now); refusal != nil {
			return refusal
		}
		m.StartsWithoutGPU++
	case s.account.isSoldOut(m.GPUType):
		return refuse(codeNoStockToStart, "Resource not enough")
	}
	m.WithoutGPU = withoutGPU
	m.NoDesktop = fault.NoDesktop
	m.begin(Starting, Running, now.Add(s.opts.Boot), fault.Hang)
	return nil
}

func (s *Simulator) canStartWithoutGPU(m *Machine) bool {
	return m.ChargeType == "Postpay" && !s.account.NoStartWithoutGPU
}

func (s *Simulator) checkStartWithoutGPU(m *Machine, sizeName string, now time.Time) fields {
	if _, ok := sizesWithoutGPU[sizeName]; !ok {
		return refuse(codeParamInvalid, "Params [WithoutGpuSpec] not available")
	}
	if !s.canStartWithoutGPU(m) {
		return refuse(codeNoStartWithoutGPU, "Start without GPU is not supported")
	}
	for _, other := range s.alive(now) {
		switch {
		case other.WithoutGPU == "":
		case other.State == Starting:
			return refuse(codeOneStartingWithoutGPU, "An instance is starting without GPU")
		case other.isOn():
			return refuse(codeOneRunningWithoutGPU, "An instance is running without GPU")
		}
	}
	return nil
}

// resize changes either the cores and memory or the disk. It has no parameter for the type of GPU.
func (s *Simulator) resize(m *Machine, p params, fault Fault, now time.Time) fields {
	ofDisk := p["DiskId"] != "" || p["DiskSpace"] != ""
	ofCompute := p["Cpu"] != "" || p["Memory"] != "" || p["Gpu"] != ""
	cores := cmp.Or(p.number("Cpu"), m.CPU)
	memoryMB := cmp.Or(p.number("Memory"), m.MemoryMB)
	switch {
	case ofDisk == ofCompute:
		return refuse(codeParamInvalid, "Resize either the instance or one disk")
	case s.account.Arrears:
		return refuse(codeArrears, "Account in arrears")
	case ofDisk && p["DiskId"] != m.diskID():
		return refuse(codeParamInvalid, "Params [DiskId] not available")
	case ofDisk && (p.number("DiskSpace") <= m.DiskGB || p.number("DiskSpace") > maxDiskGB):
		return refuse(codeParamInvalid, "Params [DiskSpace] not available")
	case ofDisk:
		m.DiskGB = p.number("DiskSpace")
	case cmp.Or(p["Gpu"], "1") != "1", !isSold(m.GPUType, cores, memoryMB):
		return refuse(codeBadCPUMemoryRatio, "CPU and memory do not match")
	default:
		m.CPU = cores
		m.MemoryMB = memoryMB
		m.WithoutGPU = ""
	}
	m.begin(Resizing, Stopped, now.Add(s.opts.Boot/2), fault.Hang)
	return nil
}

func (s *Simulator) reinstall(m *Machine, p params, fault Fault, now time.Time) fields {
	if refusal := p.require("CompShareImageId"); refusal != nil {
		return refusal
	}
	image := s.imageFor(p, now)
	if refusal := checkInstall(image, m); refusal != nil {
		return refusal
	}
	if p["Password"] != "" {
		password, ok := windowsPassword(p["Password"])
		if !ok {
			return refuse(codeBadPassword, "Password is not valid")
		}
		m.Password = password
	}
	next := Stopped
	switch {
	case fault.InstallFail:
		next = InstallFail
	case s.account.ReinstallBoots:
		next = Running
	}
	m.install(image)
	m.Reinstalls++
	m.CertificateRenewals++ // A new Windows makes its own certificate.
	m.begin(Reinstalling, next, now.Add(s.opts.Boot), fault.Hang)
	return nil
}
