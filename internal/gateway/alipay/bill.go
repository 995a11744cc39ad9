package alipay

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"net/http"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/simplifiedchinese"

	"cloudpc/internal/gateway"
	"cloudpc/internal/instant"
)

// Bill implements gateway.Gateway. Alipay neither signs nor hashes the file, so a payment on it must be confirmed
// with Query before it is credited.
func (c *Client) Bill(ctx context.Context, day instant.Day) ([]gateway.BillLine, error) {
	var link struct {
		URL string `json:"bill_download_url"`
	}
	content := fields{"bill_type": "trade", "bill_date": string(day)}
	err := c.call(ctx, "alipay.data.dataservice.bill.downloadurl.query", content, "", &link)
	switch strings.TrimPrefix(strings.ToUpper(gateway.CodeOf(err)), "ISP.") {
	case "BILL_NOT_EXIST", "NO_BILL_DATA":
		return nil, nil
	}
	if err != nil || link.URL == "" {
		return nil, err
	}
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, link.URL, nil)
	if err != nil {
		return nil, err
	}
	file, err := gateway.Send(req, gateway.MaxBill)
	if err != nil {
		return nil, err
	}
	if file.Status != http.StatusOK {
		return nil, fmt.Errorf("the download of Alipay's bill answered HTTP %d", file.Status)
	}
	return parseBill(file.Body)
}

// parseBill finds the detail file by its columns, since the names in the archive are in GBK and may change.
func parseBill(file []byte) ([]gateway.BillLine, error) {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, fmt.Errorf("%w: the bill is not a ZIP file", gateway.ErrMalformed)
	}
	for _, f := range archive.File {
		rows, err := readRows(f)
		if err != nil {
			return nil, fmt.Errorf("%w: %w", gateway.ErrMalformed, err)
		}
		if len(rows) > 0 && gateway.Columns(rows[0]).Require("支付宝交易号", "商户订单号", "业务类型") == nil {
			return billLines(rows[0], rows[1:])
		}
	}
	return nil, fmt.Errorf("%w: the bill has no detail file", gateway.ErrMalformed)
}

func readRows(f *zip.File) ([][]string, error) {
	r, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	text, err := gateway.ReadAll(r, gateway.MaxBill)
	if err != nil {
		return nil, err
	}
	if !utf8.Valid(text) {
		text, _ = simplifiedchinese.GBK.NewDecoder().Bytes(text)
	}
	reader := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(text, []byte("\ufeff"))))
	reader.Comment = '#'
	reader.FieldsPerRecord = -1
	reader.LazyQuotes = true
	rows, err := reader.ReadAll()
	for _, row := range rows {
		for i := range row {
			row[i] = strings.TrimSpace(row[i])
		}
	}
	return rows, err
}

func billLines(columns gateway.Columns, rows [][]string) (lines []gateway.BillLine, err error) {
	for _, row := range rows {
		line := gateway.BillLine{OrderNo: columns.Cell(row, "商户订单号"), TradeNo: columns.Cell(row, "支付宝交易号")}
		switch columns.Cell(row, "业务类型") {
		case "交易": // a payment
		case "退款": // a refund
			line.RefundNo = columns.Cell(row, "退款批次号/请求号", "退款批次号")
			if line.RefundNo == "" {
				// A whole refund that was made without a request number is known by its order's number.
				line.RefundNo = line.OrderNo
			}
		default:
			continue
		}
		line.Amount, err = columns.Amount(row, "订单金额（元）", "订单金额(元)")
		if err != nil {
			return nil, err
		}
		lines = append(lines, line)
	}
	return lines, nil
}
