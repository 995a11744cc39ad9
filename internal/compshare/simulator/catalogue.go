package simulator

import "slices"

// maxDiskGB is the largest system disk.
const maxDiskGB = 1000

// Every zone sells these GPUs, each with any of its core counts and any of the sizes of memory.
var (
	gpuTypes  = []string{"P40", "2080", "2080Ti", "3080Ti", "3090", "V100S", "4090", "4090-48G", "5090", "A800", "H20", "A100"}
	memoryGBs = []int{16, 32, 64}
)

func coreCountsOf(gpuType string) []int {
	switch {
	case gpuType == "3080Ti":
		return []int{4, 8, 12}
	case slices.Contains(gpuTypes, gpuType):
		return []int{4, 8, 12, 16}
	}
	return nil
}

func isSold(gpuType string, cores, memoryMB int) bool {
	return slices.Contains(coreCountsOf(gpuType), cores) && memoryMB%1024 == 0 && slices.Contains(memoryGBs, memoryMB/1024)
}

func (a Account) isSoldOut(gpuType string) bool {
	return a.OutOfStock || slices.Contains(a.SoldOut, gpuType)
}

func (s *Simulator) instanceTypes(p params) fields {
	var rows []fields
	for _, gpuType := range gpuTypes {
		var sizes []fields
		for _, cores := range coreCountsOf(gpuType) {
			sizes = append(sizes, fields{"Cpu": cores, "Memory": memoryGBs})
		}
		status := "Normal"
		if s.account.isSoldOut(gpuType) {
			status = "SoldOut"
		}
		rows = append(rows, fields{
			"Name": gpuType, "Zone": p["Zone"], "Status": status, "InstanceType": "uhost",
			"MachineSizes": []fields{{"Gpu": 1, "Collection": sizes}},
		})
	}
	return fields{"AvailableInstanceTypes": rows}
}

func (s *Simulator) capacity(p params) fields {
	refusal := p.require("GpuType", "MachineType", "MinimalCpuPlatform", "CompShareImageId", "ChargeType", "Disks.0.Size")
	if refusal != nil {
		return refusal
	}
	var specs []fields
	for _, cores := range coreCountsOf(p["GpuType"]) {
		for _, memoryGB := range memoryGBs {
			specs = append(specs, fields{"Gpu": 1, "Cpu": cores, "Mem": memoryGB, "ResourceEnough": !s.account.isSoldOut(p["GpuType"])})
		}
	}
	return fields{"Specs": specs}
}

// price quotes the 3080Ti's list price for every GPU, and the list price of the disk beyond its free 100 GB.
func price(p params) fields {
	if refusal := p.require("GpuType", "Gpu", "Cpu", "Memory"); refusal != nil {
		return refusal
	}
	if !isSold(p["GpuType"], p.number("Cpu"), p.number("Memory")) {
		return refuse(codeBadCPUMemoryRatio, "CPU and memory do not match")
	}
	paidGB := float64(max(p.number("Disks.0.Size")-100, 0))
	rows := []fields{
		{"ChargeType": "Month", "Instance": 480, "SystemDisks": paidGB * 0.3},
		{"ChargeType": "Postpay", "Instance": 0.74, "SystemDisks": paidGB * 0.0005},
	}
	rows = slices.DeleteFunc(rows, func(row fields) bool { return p["ChargeType"] != "" && row["ChargeType"] != p["ChargeType"] })
	return fields{"PriceDetails": rows}
}
