package wechatpay

import (
	"context"
	"crypto/sha1" //nolint:gosec // The protocol prescribes it.
	"fmt"
	"net/http"
	"strings"

	"cloudpc/internal/gateway"
	"cloudpc/internal/instant"
)

// Bill implements gateway.Gateway.
func (c *Client) Bill(ctx context.Context, day instant.Day) ([]gateway.BillLine, error) {
	var link struct {
		URL  string `json:"download_url"`
		Hash string `json:"hash_value"`
	}
	err := c.call(ctx, http.MethodGet, "/v3/bill/tradebill?bill_type=ALL&bill_date="+string(day), nil, &link)
	if errorCode(err) == "NOSTATEMENTEXIST" {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	// The file is not signed, but the reply that gave its hash was.
	file, err := c.send(ctx, http.MethodGet, link.URL, nil, gateway.MaxBill)
	if err != nil {
		return nil, err
	}
	if !strings.EqualFold(fmt.Sprintf("%x", sha1.Sum(file.Body)), link.Hash) { //nolint:gosec // The protocol prescribes it.
		return nil, fmt.Errorf("%w: the bill does not have the hash that WeChat Pay gave", gateway.ErrMalformed)
	}
	return parseBill(string(file.Body))
}

func parseBill(text string) ([]gateway.BillLine, error) {
	heading, rest, _ := strings.Cut(strings.TrimPrefix(text, "\ufeff"), "\n")
	columns := gateway.Columns(strings.Split(strings.TrimSpace(heading), ","))
	if err := columns.Require("商户订单号", "微信订单号", "交易状态", "商户退款单号"); err != nil {
		return nil, err
	}
	var lines []gateway.BillLine
	for raw := range strings.Lines(rest) {
		if strings.HasPrefix(raw, "总交易单数") { // This heading begins the summary, which follows the last line.
			return lines, nil
		}
		// Every cell begins with a backtick, which tells a separator from a comma in a description.
		row := strings.Split(strings.TrimPrefix(strings.TrimSpace(raw), "`"), ",`")
		line := gateway.BillLine{OrderNo: columns.Cell(row, "商户订单号"), TradeNo: columns.Cell(row, "微信订单号")}
		var err error
		switch columns.Cell(row, "交易状态") {
		case "SUCCESS":
			line.Amount, err = columns.Amount(row, "订单金额", "总金额")
		case "REFUND":
			line.RefundNo = columns.Cell(row, "商户退款单号")
			line.Amount, err = columns.Amount(row, "申请退款金额", "退款金额")
		default:
			continue
		}
		if err != nil {
			return nil, err
		}
		lines = append(lines, line)
	}
	return nil, fmt.Errorf("%w: the bill ends before its summary", gateway.ErrMalformed)
}
