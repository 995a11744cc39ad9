// Package paperwork lays out the documents that people download: receipts and finance reports.
package paperwork

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"cloudpc/internal/brand"
	"cloudpc/internal/document/pdf"
	"cloudpc/internal/i18n"
	"cloudpc/internal/money"
	"cloudpc/store/payments"
)

// translator picks the Chinese or the English wording.
type translator i18n.Lang

func (t translator) say(zh, en string) string { return i18n.T(zh, en).In(i18n.Lang(t)) }

// Receipt is the PDF of an issued invoice.
func Receipt(v payments.Invoice, own brand.Brand, lang i18n.Lang) ([]byte, error) {
	say := translator(lang).say
	facts := []pdf.Fact{
		{Label: say("收据编号", "Number"), Value: v.No},
		{Label: say("开具日期", "Date"), Value: v.ReviewedAt.Time().Format(time.DateOnly)},
		{Label: say("收款方", "Received by"), Value: v.Issuer},
		{Label: say("付款方", "Received from"), Value: v.Title},
		{Label: say("纳税人识别号", "Tax number"), Value: v.TaxNumber},
		{Label: say("项目", "For"), Value: say("云电脑服务充值", "Top-up for cloud PC services")},
		{Label: say("金额", "Amount"), Value: "¥" + withThousands(v.Amount)},
		{Label: say("金额（大写）", "In Chinese capitals"), Value: "人民币" + capitals(v.Amount)},
		{Label: say("备注", "Remark"), Value: v.Remark},
	}
	return pdf.Render(pdf.Document{
		Title: say("收款收据", "Receipt"), Subtitle: say("本收据不是税务发票", "This is not a tax invoice (本收据不是税务发票)"),
		Brand: own, Footer: v.No, Created: v.ReviewedAt.Time(),
		Sections: []pdf.Section{{
			Facts: slices.DeleteFunc(facts, func(f pdf.Fact) bool { return f.Value == "" }),
			Note: say("本收据仅证明已收到上述款项，不能用于报税或抵扣。税务发票由收款方另行开具，上传后可在同一页面下载。",
				"This receipt only shows that the amount was received, and cannot be used for tax. "+
					"The tax invoice (fapiao) is issued separately, and can be downloaded from the same page once it is attached."),
		}},
	})
}

// withThousands writes an amount with commas between its thousands.
func withThousands(a money.Amount) string {
	text := a.String()
	for i := strings.IndexByte(text, '.') - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// capitals writes a positive amount in the numerals that Chinese financial papers use, such as 壹仟零伍元叁角.
func capitals(a money.Amount) string {
	numerals := []rune("零壹贰叁肆伍陆柒捌玖")
	places := []string{"", "拾", "佰", "仟"} // within a group of four digits
	groups := []string{"元", "万", "亿"}
	var text strings.Builder
	// A run of zeros is written as a single zero, and only if another numeral follows it.
	afterZero := false
	write := func(digit int64, unit string) {
		if digit != 0 {
			if afterZero && text.Len() > 0 {
				text.WriteRune(numerals[0])
			}
			text.WriteString(string(numerals[digit]) + unit)
		}
		afterZero = digit == 0
	}
	whole := strconv.FormatInt(int64(a/money.Yuan), 10)
	fen := int64(a % money.Yuan / money.Fen)
	for i, digit := range whole {
		place := len(whole) - 1 - i
		write(int64(digit-'0'), places[place%4])
		if place%4 != 0 {
			continue
		}
		// A group of zeros gets no unit, except that 元 closes any whole amount.
		groupIsZero := strings.Trim(whole[max(0, i-3):i+1], "0") == ""
		if !groupIsZero || (place == 0 && text.Len() > 0) {
			text.WriteString(groups[place/4])
			afterZero = false
		}
	}
	write(fen/10, "角")
	write(fen%10, "分")
	if fen == 0 {
		text.WriteString("整")
	}
	return text.String()
}
