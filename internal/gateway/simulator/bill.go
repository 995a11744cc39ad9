package simulator

import (
	"archive/zip"
	"bytes"
	"crypto/sha1" //nolint:gosec // WeChat Pay prescribes it.
	"fmt"
	"maps"
	"net/http"
	"strings"
)

const (
	weChatColumns = "交易时间,公众账号ID,商户号,特约商户号,设备号,微信订单号,商户订单号,用户标识,交易类型,交易状态,付款银行,货币种类,应结订单金额,代金券金额," +
		"微信退款单号,商户退款单号,退款金额,充值券退款金额,退款类型,退款状态,商品名称,商户数据包,手续费,费率,订单金额,申请退款金额,费率备注"
	alipayColumns = "支付宝交易号,商户订单号,业务类型,商品名称,创建时间,完成时间,门店编号,门店名称,操作员,终端号,对方账户,订单金额（元）,商家实收（元）,支付宝红包（元）," +
		"集分宝（元）,支付宝优惠（元）,商家优惠（元）,券核销金额（元）,券名称,商家红包消费金额（元）,卡消费金额（元）,退款批次号/请求号,服务费（元）,分润（元）,备注"
)

// row fills a bill's row from cells numbered from 1, as the gateways' manuals number them.
func row(width int, cells map[int]string) []string {
	all := make([]string, width)
	for column, cell := range cells {
		all[column-1] = cell
	}
	return all
}

func (s *Simulator) weChatBill(day string) []byte {
	text := []byte("\ufeff" + weChatColumns + "\r\n")
	var paid, refunded int64
	rows := s.billRows(WeChat, day)
	for _, r := range rows {
		cells := map[int]string{
			1: dateTime(r.PaidAt), 2: WeChatAppID, 3: MchID, 6: r.TradeNo, 7: r.OrderNo, 9: r.weChatType(), 10: "SUCCESS",
			12: "CNY", 13: yuan(r.Fen - 1),
			15: "0", 16: "0", 17: "0.00", 21: r.Subject, 23: "0.00000", 24: "0.60%", 25: yuan(r.Fen), 26: "0.00",
		}
		if r.refund == nil {
			paid += r.Fen
		} else {
			refunded += r.refund.Fen
			maps.Copy(cells, map[int]string{
				1: dateTime(r.refund.At), 10: "REFUND", 13: "0.00", 15: "5030" + r.refund.No, 16: r.refund.No,
				17: yuan(r.refund.Fen), 20: RefundProcessing, 25: "0.00", 26: yuan(r.refund.Fen),
			})
		}
		text = fmt.Appendf(text, "`%s\r\n", strings.Join(row(27, cells), ",`"))
	}
	return fmt.Appendf(text, "总交易单数,订单总金额,申请退款总金额\r\n`%d,`%s,`%s\r\n", len(rows), yuan(paid), yuan(refunded))
}

func (s *Simulator) weChatBillLink(c *weChatCall) *refusal {
	day := c.URL.Query().Get("bill_date")
	c.reply = object{
		"hash_type": "SHA1", "hash_value": fmt.Sprintf("%x", sha1.Sum(s.weChatBill(day))), //nolint:gosec // As above.
		"download_url": origin(c.Request) + "/v3/billdownload/file?token=" + day,
	}
	return s.billReady(WeChat, day)
}

func (s *Simulator) weChatDownload(c *weChatCall) *refusal {
	bill := s.weChatBill(c.URL.Query().Get("token"))
	if c.fault.BadSignature {
		bill = bytes.ReplaceAll(bill, []byte(".00"), []byte(".01"))
	}
	c.reply = bill
	return nil
}

func (s *Simulator) alipayBillLink(c *alipayCall) *refusal {
	if c.in.BillType != "trade" {
		return badParameter
	}
	c.reply["bill_download_url"] = origin(c.Request) + "/downloadBillFile.resource?bizDates=" + c.in.BillDate
	return s.billReady(Alipay, c.in.BillDate)
}

func (s *Simulator) alipayDownload(w http.ResponseWriter, r *http.Request) {
	detail := "#支付宝业务明细查询\r\n#账号：[" + SellerID + "]\r\n" + alipayColumns + "\r\n"
	count := 0
	_, _, unanswered := s.perform(w, r, Alipay, "Download", func(Fault) *refusal {
		for _, r := range s.billRows(Alipay, r.URL.Query().Get("bizDates")) {
			cells := map[int]string{
				1: r.TradeNo + "\t", 2: r.OrderNo + "\t", 3: "交易\t", 4: `"` + strings.ReplaceAll(r.Subject, `"`, `""`) + `"`,
				5: dateTime(r.CreatedAt), 6: dateTime(r.PaidAt), 12: yuan(r.Fen), 13: yuan(r.Fen - 1), 23: "0.00",
			}
			if r.refund != nil {
				amount := "-" + yuan(r.refund.Fen)
				maps.Copy(cells, map[int]string{3: "退款\t", 6: dateTime(r.refund.At), 12: amount, 13: amount, 22: r.refund.No + "\t"})
			}
			detail += strings.Join(row(25, cells), ",") + "\r\n"
			count++
		}
		return nil
	})
	if !unanswered {
		return
	}
	w.Header().Set("Content-Type", "application/zip")
	archive := zip.NewWriter(w)
	for _, file := range [][2]string{
		{"业务明细(汇总).csv", fmt.Sprintf("#支付宝业务汇总查询\r\n门店编号,门店名称,交易订单总笔数\r\n合计,,%d\r\n", count)},
		{"业务明细.csv", detail + "#业务明细列表结束\r\n"},
	} {
		header := &zip.FileHeader{Name: gbk(SellerID + "_" + file[0]), NonUTF8: true, Method: zip.Deflate}
		part, err := archive.CreateHeader(header)
		if err == nil {
			_, _ = part.Write([]byte(gbk(file[1])))
		}
	}
	_ = archive.Close()
}
