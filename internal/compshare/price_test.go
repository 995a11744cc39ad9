package compshare_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cloudpc/internal/money"
)

func TestTheHourlyPriceIsThatOfPostpayWithItsDiskAndImage(t *testing.T) {
	for rows, want := range map[string]string{
		`"PriceDetails":[{"ChargeType":"Month","Instance":1068},{"ChargeType":"Postpay","Instance":0.74,"SystemDisks":0.05,"CompShareImage":1e-1}]`: "0.89",
		`"PriceDetail":[{"ChargeType":"Postpay","Instance":0.9299999999999999,"Disks":null}]`:                                                       "0.93",
		`"PriceDetails":[{"ChargeType":"Month","Instance":1068}]`:                                                                                   "0",
		`"PriceDetails":[{"ChargeType":"Postpay","Instance":0}]`:                                                                                    "0",
		`"PriceDetails":null`: "0",
	} {
		client, _ := canned(t, `{"RetCode":0,"Action":"X",`+rows+`}`)
		price, err := client.HourlyPrice(t.Context(), "", hardware)
		assert.Equal(t, money.MustParse(want), price, rows)
		assert.Equal(t, want == "0", err != nil, rows)
	}
}
