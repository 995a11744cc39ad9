package lifecycle

import (
	"fmt"
	"slices"
	"strings"

	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/userinput"
)

// These rules say what may go on sale, given what the cloud has. Each refusal names the input that is at fault.

// maxDiskGB is the largest system disk that the cloud makes.
const maxDiskGB = 1000

// CheckUsable refuses an image from which no PC can be made.
func (i CloudImage) CheckUsable(input string) error {
	var problem i18n.Text
	switch {
	case i.State == ImageMissing:
		problem = i18n.T("云服务在 %[2]s 没有镜像 %[1]s：平台镜像、自制镜像和共享镜像中都没有找到",
			"the cloud has no image %[1]s in %[2]s, among the platform's, the account's own or those shared with it").With(i.ID, i.Zone)
	case i.State != ImageAvailable:
		problem = i18n.T("镜像 %s 在云端的状态是“%s”，须为 Available", `the image %s is "%s" at the cloud, and must be Available`).With(i.ID, i.CloudState)
	case i.IsContainer:
		problem = i18n.T("%s 是容器镜像，云电脑需要虚拟机镜像", "%s is a container image, and a PC needs that of a virtual machine").With(i.ID)
	default:
		return nil
	}
	return fault.Field(input, problem)
}

// CheckFits refuses an image that is too large for the hardware's disk, or does not run on its GPU.
func (i CloudImage) CheckFits(input string, hw Hardware) error {
	switch {
	case i.SizeGB > hw.StorageGB:
		problem := i18n.T("镜像需要至少 %d GB 的磁盘，该机型只有 %d GB", "the image needs a disk of %d GB, and the plan has %d GB")
		return fault.Field(input, problem.With(i.SizeGB, hw.StorageGB))
	case len(i.GPUTypes) > 0 && !slices.Contains(i.GPUTypes, hw.GPUType):
		problem := i18n.T("镜像不支持 %s，只支持 %s", "the image does not run on a %s, only on %s")
		return fault.Field(input, problem.With(hw.GPUType, strings.Join(i.GPUTypes, ", ")))
	}
	return nil
}

// CheckSold refuses hardware that is not among a zone's types, and says what is. There must be at least one type.
func (hw Hardware) CheckSold(types []MachineType) error {
	var names []string
	var sizes []MachineSize
	for _, t := range types {
		names = append(names, t.GPUType)
		if t.GPUType == hw.GPUType {
			sizes = append(sizes, t.Sizes...)
		}
	}
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	switch {
	case !slices.Contains(names, hw.GPUType):
		problem := i18n.T("云服务没有名为“%s”的 GPU，最接近的是“%s”。可选：%s", `the cloud has no GPU named "%s"; the nearest is "%s". It sells %s`)
		return fault.Field("gpu_type", problem.With(hw.GPUType, nearestGPU(hw.GPUType, names), strings.Join(names, ", ")))
	case !slices.Contains(sizes, MachineSize{CPUCores: hw.CPUCores, MemoryGB: hw.MemoryGB}):
		return hw.refuseSize(sizes)
	case hw.StorageGB > maxDiskGB:
		return fault.Field("storage_gb", i18n.T("云服务的系统盘最大为 %d GB", "the cloud's largest system disk has %d GB").With(maxDiskGB))
	}
	return nil
}

func (hw Hardware) refuseSize(sizes []MachineSize) error {
	input := "cpu_cores"
	var offered []string
	for _, size := range sizes {
		offered = append(offered, fmt.Sprintf("%d/%d", size.CPUCores, size.MemoryGB))
		if size.CPUCores == hw.CPUCores {
			input = "memory_gb"
		}
	}
	problem := i18n.T("云服务的 %s 没有 %d 核、%d GB 内存的规格。可选（核/GB）：%s",
		"the cloud does not sell a %s with %d cores and %d GB. Its sizes, as cores/GB, are %s")
	return fault.Field(input, problem.With(hw.GPUType, hw.CPUCores, hw.MemoryGB, strings.Join(offered, ", ")))
}

// gpuSpelling drops what people add to a card's name, and undoes the letter O for a zero.
var gpuSpelling = strings.NewReplacer("nvidia", "", "geforce", "", "tesla", "", "rtx", "", " ", "", "-", "", "o", "0")

func nearestGPU(typed string, names []string) string {
	plain := func(name string) []rune { return []rune(gpuSpelling.Replace(strings.ToLower(name))) }
	return slices.MinFunc(names, func(a, b string) int {
		return userinput.EditDistance(plain(typed), plain(a)) - userinput.EditDistance(plain(typed), plain(b))
	})
}
