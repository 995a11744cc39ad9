package paperwork

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cloudpc/internal/money"
)

func TestCapitals(t *testing.T) {
	for amount, want := range map[string]string{
		"0.05": "伍分", "0.50": "伍角", "10": "壹拾元整", "325.04": "叁佰贰拾伍元零肆分", "1409.50": "壹仟肆佰零玖元伍角",
		"6007.14": "陆仟零柒元壹角肆分", "1680.32": "壹仟陆佰捌拾元叁角贰分", "107000.53": "壹拾万柒仟元伍角叁分", "16409.02": "壹万陆仟肆佰零玖元零贰分",
		"10000": "壹万元整", "100100": "壹拾万零壹佰元整", "20000.01": "贰万元零壹分", "100000000": "壹亿元整", "100001000": "壹亿零壹仟元整",
	} {
		assert.Equal(t, want, capitals(money.MustParse(amount)), amount)
	}
}

func TestGrouped(t *testing.T) {
	for amount, want := range map[string]string{"0": "0.00", "999.5": "999.50", "-100": "-100.00", "-1234567.1234": "-1,234,567.1234"} {
		assert.Equal(t, want, withThousands(money.MustParse(amount)))
	}
}
