package simulator

import "strings"

// images answers a search for an image. Every well-formed id is found, among the public images.
func images(p params) fields {
	var set []fields
	if id := p["CompShareImageId"]; p["Action"] == "DescribeCompShareImages" && strings.HasPrefix(id, "compshareImage-") {
		set = append(set, fields{"CompShareImageId": id, "ImageType": "System"})
	}
	return fields{"TotalCount": len(set), "ImageSet": set}
}

func (s *Simulator) capacity(p params) fields {
	for _, key := range []string{"GpuType", "MachineType", "MinimalCpuPlatform", "CompShareImageId", "ChargeType", "Disks.0.Size"} {
		if p[key] == "" {
			return refuse(codeParamMissing, "Missing params ["+key+"]")
		}
	}
	cores := 16
	if p["GpuType"] == "3080Ti" {
		cores = 12
	}
	var specs []fields
	for _, memoryGB := range []int{32, 64} {
		specs = append(specs, fields{"Gpu": 1, "Cpu": cores, "Mem": memoryGB, "ResourceEnough": !s.account.OutOfStock})
	}
	return fields{"Specs": specs}
}
