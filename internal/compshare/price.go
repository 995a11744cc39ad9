package compshare

import (
	"cmp"
	"context"
	"encoding/json"
	"math/big"

	"github.com/ucloud/ucloud-sdk-go/ucloud/request"
	"github.com/ucloud/ucloud-sdk-go/ucloud/response"

	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
)

type priceRequest struct {
	request.CommonBase
	GpuType          *string
	Gpu              *int
	Cpu              *int //nolint:revive,staticcheck // Field names are the wire format.
	Memory           *int
	ChargeType       *string
	CompShareImageId *string //nolint:revive,staticcheck // Field names are the wire format.
	Disks            []capacityDisk
}

type priceRow struct {
	ChargeType                                   string
	Instance, SystemDisks, Disks, CompShareImage json.Number
}

// HourlyPrice returns what the cloud quotes for an hour of a running machine, with its disk and its image. An empty
// imageID means the image of the settings.
func (c *Client) HourlyPrice(ctx context.Context, imageID string, hw lifecycle.Hardware) (money.Amount, error) {
	const action = "GetCompShareInstancePrice"
	var reply struct {
		response.CommonBase
		// The list has one name in the vendor's documents and another in its SDK.
		PriceDetails, PriceDetail []priceRow
	}
	err := c.call(ctx, lifecycle.ListPriority, action, &priceRequest{
		GpuType:          &hw.GPUType,
		Gpu:              new(1),
		Cpu:              new(int(hw.CPUCores)),
		Memory:           new(int(hw.MemoryGB) * 1024),
		ChargeType:       new(payAsYouGo),
		CompShareImageId: new(c.imageOrDefault(imageID)),
		Disks:            []capacityDisk{{IsBoot: new(true), Size: new(int(hw.StorageGB)), Type: new(bootDiskType)}},
	}, &reply)
	if err != nil {
		return 0, err
	}
	for _, row := range append(reply.PriceDetails, reply.PriceDetail...) {
		total := row.total()
		if row.ChargeType == payAsYouGo && total > 0 {
			return total, nil
		}
	}
	return 0, &Error{Action: action, Failure: lifecycle.Permanent, Detail: "no hourly price in the reply"}
}

// total rounds to the nearest Amount, because the cloud sends floats. It is 0 if a part cannot be read.
func (row priceRow) total() money.Amount {
	var sum big.Rat
	for _, text := range []json.Number{row.Instance, row.SystemDisks, row.Disks, row.CompShareImage} {
		part, ok := new(big.Rat).SetString(cmp.Or(text.String(), "0"))
		if !ok {
			return 0
		}
		sum.Add(&sum, part)
	}
	total, err := money.Parse(sum.FloatString(money.Decimals))
	if err != nil {
		return 0
	}
	return total
}
