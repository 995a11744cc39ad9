package simulator

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"
	"golang.org/x/text/encoding/simplifiedchinese"
)

// alipayCall is one signed request.
type alipayCall struct {
	*http.Request
	fault Fault
	reply object
	in    struct {
		OrderNo      string      `json:"out_trade_no"`
		RequestNo    string      `json:"out_request_no"`
		Subject      string      `json:"subject"`
		ProductCode  string      `json:"product_code"`
		TimeExpire   string      `json:"time_expire"`
		QuitURL      string      `json:"quit_url"`
		TotalAmount  json.Number `json:"total_amount"`
		RefundAmount json.Number `json:"refund_amount"`
		BillType     string      `json:"bill_type"`
		BillDate     string      `json:"bill_date"`
	}
}

const (
	pagePay = "alipay.trade.page.pay"
	wapPay  = "alipay.trade.wap.pay"
)

var alipayMethods = map[string]struct {
	action string
	act    func(*Simulator, *alipayCall) *refusal
}{
	"alipay.trade.precreate":            {"Order", (*Simulator).alipayOrder},
	pagePay:                             {"Order", (*Simulator).alipayOrder},
	wapPay:                              {"Order", (*Simulator).alipayOrder},
	"alipay.trade.query":                {"Query", (*Simulator).alipayQuery},
	"alipay.trade.close":                {"Close", (*Simulator).alipayClose},
	"alipay.trade.refund":               {"Refund", (*Simulator).alipayRefund},
	"alipay.trade.fastpay.refund.query": {"QueryRefund", (*Simulator).alipayQueryRefund},

	"alipay.data.dataservice.bill.downloadurl.query": {"Bill", (*Simulator).alipayBillLink},
}

func (s *Simulator) addAlipay(mux *http.ServeMux) {
	mux.HandleFunc("/gateway.do", s.serveAlipay)
	mux.HandleFunc("GET /downloadBillFile.resource", s.alipayDownload)
}

// signedText joins the parameters that a signature covers.
func signedText(form url.Values, without ...string) []byte {
	var text []byte
	for _, name := range slices.Sorted(maps.Keys(form)) {
		if !slices.Contains(without, name) && form.Get(name) != "" {
			text = fmt.Appendf(text, "&%s=%s", name, form.Get(name))
		}
	}
	return text[min(1, len(text)):]
}

// checkAlipay returns the sub_code for a request that the gateway itself turns away, or "".
func (s *Simulator) checkAlipay(c *alipayCall) string {
	c.Body = http.MaxBytesReader(nil, c.Body, 1<<20)
	if err := c.ParseForm(); err != nil {
		return "isv.invalid-parameter"
	}
	form := c.Form
	var appSN, rootSN string
	if s.opts.Certificates {
		appSN = s.keys.merchant.alipaySN()
		rootSN = s.keys.platform.alipaySN()
	}
	_, timeErr := time.Parse(time.DateTime, form.Get("timestamp"))
	switch {
	case alipayMethods[form.Get("method")].act == nil:
		return "isv.invalid-method"
	case form.Get("app_id") != AlipayAppID:
		return "isv.invalid-app-id"
	case timeErr != nil:
		return "isv.invalid-timestamp"
	case form.Get("app_cert_sn") != appSN || form.Get("alipay_root_cert_sn") != rootSN:
		return "isv.app-cert-not-exist"
	case form.Get("sign_type") != "RSA2" || !s.keys.merchant.signed(signedText(form, "sign"), form.Get("sign")):
		return "isv.invalid-signature"
	case form.Get("version") != "1.0" || c.URL.Query().Get("charset") == "":
		return "isv.invalid-parameter"
	}
	if err := json.Unmarshal([]byte(form.Get("biz_content")), &c.in); err != nil {
		return "isv.invalid-parameter"
	}
	return ""
}

func (s *Simulator) serveAlipay(w http.ResponseWriter, r *http.Request) {
	call := &alipayCall{Request: r, reply: object{"code": "10000", "msg": "Success"}}
	if subCode := s.checkAlipay(call); subCode != "" {
		reply := object{"code": "40002", "msg": "Invalid Arguments", "sub_code": subCode, "sub_msg": "无效的参数"}
		s.writeAlipay(w, "error", reply, Fault{Unsigned: true})
		return
	}
	name := r.Form.Get("method")
	method := alipayMethods[name]
	fault, refused, unanswered := s.perform(w, r, Alipay, method.action, func(f Fault) *refusal {
		call.fault = f
		return method.act(s, call)
	})
	if !unanswered {
		return
	}
	if refused != nil {
		// The text ends in 誠 because its second byte in GBK is a backslash, which breaks a client that parses it as UTF-8.
		call.reply = object{"code": "40004", "msg": "Business Failed", "sub_code": refused.alipay, "sub_msg": "模拟器拒绝了该请求，精誠"}
	} else if name == pagePay || name == wapPay {
		http.Redirect(w, r, fmt.Sprint(call.reply["qr_code"]), http.StatusFound)
		return
	}
	s.writeAlipay(w, name, call.reply, fault)
}

func gbk(text string) string {
	encoded, _ := simplifiedchinese.GB18030.NewEncoder().String(text) // GB18030 extends GBK to all of Unicode.
	return encoded
}

func (s *Simulator) writeAlipay(w http.ResponseWriter, method string, reply object, f Fault) {
	// Alipay escapes slashes, so a client that encodes the reply again cannot verify it.
	inner := strings.ReplaceAll(string(encode(reply)), "/", `\/`)
	charset := "utf-8"
	if f.GBK {
		inner = gbk(inner)
		charset = "GBK"
	}
	body := fmt.Sprintf(`{"%s_response":%s`, strings.ReplaceAll(method, ".", "_"), inner)
	if s.opts.Certificates {
		body += fmt.Sprintf(`,"alipay_cert_sn":%q`, s.keys.platform.alipaySN())
	}
	if !f.Unsigned {
		body += fmt.Sprintf(`,"sign":%q`, s.signer(f.BadSignature).sign([]byte(inner)))
	}
	w.Header().Set("Content-Type", "application/json;charset="+charset)
	_, _ = w.Write([]byte(body + "}")) //nolint:gosec // It is JSON, and typed as such.
}

// toFen reads yuan, and gives 0 for anything but a whole number of fen.
func toFen(amount json.Number) int64 {
	if !twoDecimals.MatchString(string(amount)) {
		return 0
	}
	return decimal.RequireFromString(string(amount)).Shift(2).IntPart()
}

var (
	twoDecimals   = regexp.MustCompile(`^\d{1,9}(\.\d\d?)?$`)
	alipayOrderNo = regexp.MustCompile(`^\w{1,64}$`)
)

func (s *Simulator) alipayOrder(c *alipayCall) *refusal {
	products := []string{"", "FACE_TO_FACE_PAYMENT", "QR_CODE_OFFLINE"}
	var mobile *MobileTerms
	switch c.Form.Get("method") {
	case pagePay:
		products = []string{"FAST_INSTANT_TRADE_PAY"}
	case wapPay:
		products = []string{"", "QUICK_WAP_WAY"}
		mobile = &MobileTerms{ReturnURL: c.Form.Get("return_url"), QuitURL: c.in.QuitURL}
		if refused := s.checkWAP(mobile); refused != nil {
			return refused
		}
	}
	expires, err := time.ParseInLocation(time.DateTime, c.in.TimeExpire, beijing)
	if c.in.TimeExpire == "" {
		expires, err = time.Now().Add(2*time.Hour), nil
	}
	if mobile != nil && time.Until(expires) < time.Minute {
		return badParameter
	}
	fen := toFen(c.in.TotalAmount)
	if err != nil || fen == 0 || !alipayOrderNo.MatchString(c.in.OrderNo) || !slices.Contains(products, c.in.ProductCode) ||
		c.in.Subject == "" || strings.ContainsAny(c.in.Subject, "/=&") {
		return badParameter
	}
	address, refused := s.openTrade(c.Request, Trade{
		Method: Alipay, OrderNo: c.in.OrderNo, Subject: c.in.Subject, Fen: fen,
		NotifyURL: c.Form.Get("notify_url"), ExpiresAt: expires, Mobile: mobile,
	})
	c.reply["out_trade_no"] = c.in.OrderNo
	c.reply["qr_code"] = address
	return refused
}

func (s *Simulator) checkWAP(terms *MobileTerms) *refusal {
	if s.opts.NoMobile {
		return notGranted
	}
	for _, address := range []string{terms.ReturnURL, terms.QuitURL} {
		if address != "" && (!strings.HasPrefix(address, "http") || len(address) > 256) {
			return badParameter
		}
	}
	return nil
}

func dateTime(t time.Time) string { return t.In(beijing).Format(time.DateTime) }

func (s *Simulator) alipayQuery(c *alipayCall) *refusal {
	t := s.find(Alipay, c.in.OrderNo)
	if t == nil {
		return noSuchTrade
	}
	status := "TRADE_CLOSED"
	if t.payable() {
		status = "WAIT_BUYER_PAY"
	} else if t.Paid() {
		if t.Refunded() < t.Fen {
			status = "TRADE_SUCCESS"
		}
		c.reply["send_pay_date"] = dateTime(t.PaidAt)
		c.reply["buyer_pay_amount"] = yuan(t.Fen - 1)
	}
	maps.Copy(c.reply, object{"out_trade_no": t.OrderNo, "trade_no": t.TradeNo, "trade_status": status, "total_amount": yuan(t.Fen)})
	return nil
}

func (s *Simulator) alipayClose(c *alipayCall) *refusal {
	c.reply["out_trade_no"] = c.in.OrderNo
	return s.closeTrade(s.find(Alipay, c.in.OrderNo))
}

func (s *Simulator) alipayRefund(c *alipayCall) *refusal {
	t := s.find(Alipay, c.in.OrderNo)
	no := cmp.Or(c.in.RequestNo, c.in.OrderNo)
	isNew, refused := s.refund(t, no, toFen(c.in.RefundAmount), c.fault)
	if refused != nil {
		return refused
	}
	maps.Copy(c.reply, object{"out_trade_no": t.OrderNo, "trade_no": t.TradeNo, "refund_fee": yuan(t.Refunded()), "fund_change": "N"})
	if isNew && t.findRefund(no).Status == RefundSuccess {
		c.reply["fund_change"] = "Y"
	}
	return nil
}

func (s *Simulator) alipayQueryRefund(c *alipayCall) *refusal {
	t := s.find(Alipay, c.in.OrderNo)
	if t == nil {
		return noSuchTrade
	}
	if r := t.findRefund(c.in.RequestNo); r != nil && r.Status == RefundSuccess {
		maps.Copy(c.reply, object{
			"out_trade_no": t.OrderNo, "out_request_no": r.No, "refund_status": "REFUND_SUCCESS",
			"refund_amount": yuan(r.Fen), "total_amount": yuan(t.Fen),
		})
	}
	return nil
}

func (s *Simulator) alipayCallback(header http.Header, t *Trade, f Forgery) []byte {
	form := url.Values{
		"notify_type": {"trade_status_sync"}, "notify_id": {t.TradeNo}, "notify_time": {dateTime(time.Now())},
		"version": {"1.0"}, "charset": {"utf-8"},
		"app_id": {cmp.Or(f.AppID, AlipayAppID)}, "seller_id": {cmp.Or(f.Merchant, SellerID)}, "subject": {t.Subject},
		"out_trade_no": {t.OrderNo}, "trade_no": {t.TradeNo}, "trade_status": {"TRADE_SUCCESS"},
		"total_amount": {yuan(t.Fen)}, "receipt_amount": {yuan(t.Fen - 1)}, "buyer_pay_amount": {yuan(t.Fen - 1)},
		"gmt_create": {dateTime(t.CreatedAt)}, "gmt_payment": {dateTime(t.PaidAt)},
		"fund_bill_list": {fmt.Sprintf(`[{"amount":%q,"fundChannel":"ALIPAYACCOUNT"}]`, yuan(t.Fen))},
	}
	if f.Refund {
		maps.Copy(form, url.Values{"out_biz_no": {"R" + t.OrderNo}, "refund_fee": {"0.01"}, "gmt_refund": {dateTime(time.Now())}})
	}
	if f.GBK {
		form.Set("charset", "GBK")
		form.Set("subject", gbk(t.Subject))
	}
	form.Set("sign", s.signer(f.BadSignature).sign(signedText(form)))
	form.Set("sign_type", "RSA2")
	header.Set("Content-Type", "application/x-www-form-urlencoded; charset="+form.Get("charset"))
	return []byte(form.Encode())
}
