package simulator

import (
	"bytes"
	"cmp"
	"crypto/aes"
	"crypto/cipher"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// weChatCall is one signed request. A nil reply is a 204, and a reply of bytes is a file.
type weChatCall struct {
	*http.Request
	body  []byte
	fault Fault
	reply any
}

func (s *Simulator) addWeChat(mux *http.ServeMux) {
	const (
		order   = "/v3/pay/transactions/out-trade-no/{no}"
		refunds = "/v3/refund/domestic/refunds"
	)
	mux.Handle("POST /v3/pay/transactions/native", s.weChat("Order", s.weChatOrder))
	mux.Handle("POST /v3/pay/transactions/h5", s.weChat("Order", s.weChatOrder))
	mux.Handle("GET "+order, s.weChat("Query", s.weChatQuery))
	mux.Handle("POST "+order+"/close", s.weChat("Close", s.weChatClose))
	mux.Handle("POST "+refunds, s.weChat("Refund", s.weChatRefund))
	mux.Handle("GET "+refunds+"/{no}", s.weChat("QueryRefund", s.weChatQueryRefund))
	mux.Handle("GET /v3/bill/tradebill", s.weChat("Bill", s.weChatBillLink))
	mux.Handle("GET /v3/billdownload/file", s.weChat("Download", s.weChatDownload))
	mux.Handle("GET /v3/certificates", s.weChat("Certificates", s.weChatCertificates))
}

func (s *Simulator) weChat(action string, act func(*weChatCall) *refusal) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Request-ID", rand.Text())
		w.Header().Set("Content-Type", "application/json; charset=utf-8")
		call := &weChatCall{Request: r}
		call.body, _ = io.ReadAll(io.LimitReader(r.Body, 1<<20))
		if !s.authorised(call) {
			weChatError(w, &refusal{status: http.StatusUnauthorized, weChat: "SIGN_ERROR"})
			return
		}
		fault, refused, unanswered := s.perform(w, r, WeChat, action, func(f Fault) *refusal {
			call.fault = f
			return act(call)
		})
		if !unanswered {
			return
		}
		if refused != nil {
			weChatError(w, refused)
			return
		}
		body, isFile := call.reply.([]byte)
		if call.reply != nil && !isFile {
			body = encode(call.reply)
		}
		if !isFile && !fault.Unsigned {
			s.signWeChat(w.Header(), body, Forgery{BadSignature: fault.BadSignature, Probe: fault.Probe})
		}
		if call.reply == nil {
			w.WriteHeader(http.StatusNoContent)
		}
		_, _ = w.Write(body) //nolint:gosec // It is JSON or a bill, and typed as JSON.
	}
}

func weChatError(w http.ResponseWriter, r *refusal) {
	w.WriteHeader(r.status)
	_, _ = w.Write(encode(object{"code": r.weChat, "message": "模拟器拒绝了该请求"}))
}

var authorisationPair = regexp.MustCompile(`(\w+)="([^"]*)"`)

func (s *Simulator) authorised(c *weChatCall) bool {
	pairs, ok := strings.CutPrefix(c.Header.Get("Authorization"), "WECHATPAY2-SHA256-RSA2048 ")
	auth := map[string]string{}
	for _, pair := range authorisationPair.FindAllStringSubmatch(pairs, -1) {
		auth[pair[1]] = pair[2]
	}
	seconds, _ := strconv.ParseInt(auth["timestamp"], 10, 64)
	message := strings.Join([]string{c.Method, c.RequestURI, auth["timestamp"], auth["nonce_str"], string(c.body), ""}, "\n")
	hasHeaders := ok && c.UserAgent() != "" && c.Header.Get("Accept") != ""
	recent := time.Since(time.Unix(seconds, 0)).Abs() <= 5*time.Minute
	fromMerchant := auth["mchid"] == MchID && auth["serial_no"] == s.keys.merchant.weChatSerial()
	return hasHeaders && recent && fromMerchant && s.keys.merchant.signed([]byte(message), auth["signature"])
}

func (s *Simulator) signWeChat(header http.Header, body []byte, f Forgery) {
	timestamp := fmt.Sprint(time.Now().Unix() - int64(f.AgeSeconds))
	nonce := rand.Text()
	serial := PublicKeyID
	if s.opts.Certificates {
		serial = s.keys.platform.weChatSerial()
	}
	signature := s.signer(f.BadSignature).sign([]byte(strings.Join([]string{timestamp, nonce, string(body), ""}, "\n")))
	if f.Probe {
		signature = "WECHATPAY/SIGNTEST/" + signature[20:]
	}
	for name, value := range map[string]string{
		"Timestamp": timestamp, "Nonce": nonce, "Serial": serial, "Signature": signature,
		"Signature-Type": "WECHATPAY2-SHA256-RSA2048",
	} {
		header.Set("Wechatpay-"+name, value)
	}
}

func (s *Simulator) encrypt(plain []byte, kind string) object {
	block, _ := aes.NewCipher([]byte(s.keys.apiV3)) // The key has 32 bytes.
	aead, _ := cipher.NewGCM(block)
	nonce := rand.Text()[:12]
	return object{
		"algorithm": "AEAD_AES_256_GCM", "original_type": kind, "nonce": nonce, "associated_data": kind,
		"ciphertext": aead.Seal(nil, []byte(nonce), plain, []byte(kind)),
	}
}

// decode reads the body. Like WeChat Pay, it refuses a field that it does not know.
func (c *weChatCall) decode(into any) error {
	decoder := json.NewDecoder(bytes.NewReader(c.body))
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}

var weChatOrderNo = regexp.MustCompile(`^[\w*|-]{6,32}$`)

func (s *Simulator) weChatOrder(c *weChatCall) *refusal {
	var in struct {
		AppID, MchID, Description, Attach string
		OrderNo                           string    `json:"out_trade_no"`
		NotifyURL                         string    `json:"notify_url"`
		ExpiresAt                         time.Time `json:"time_expire"`
		Amount                            struct {
			Total    int64
			Currency string
		}
		Scene weChatScene `json:"scene_info"`
	}
	err := c.decode(&in)
	validAmount := in.Amount.Total >= 1 && cmp.Or(in.Amount.Currency, "CNY") == "CNY"
	validDescription := in.Description != "" && len(in.Description) <= 127
	validNotifyURL := strings.HasPrefix(in.NotifyURL, "http") && !strings.Contains(in.NotifyURL, "?")
	if err != nil || !weChatOrderNo.MatchString(in.OrderNo) || !validAmount || !validDescription || !validNotifyURL {
		return badParameter
	}
	if in.MchID != MchID || in.AppID != WeChatAppID {
		return &refusal{status: http.StatusBadRequest, weChat: "APPID_MCHID_NOT_MATCH"}
	}
	if in.ExpiresAt.IsZero() {
		in.ExpiresAt = time.Now().Add(2 * time.Hour)
	}
	if soonest := time.Now().Add(time.Minute); in.ExpiresAt.Before(soonest) {
		in.ExpiresAt = soonest
	}
	want := Trade{
		Method: WeChat, OrderNo: in.OrderNo, Subject: in.Description, Fen: in.Amount.Total,
		NotifyURL: in.NotifyURL, ExpiresAt: in.ExpiresAt,
	}
	if strings.HasSuffix(c.URL.Path, "/h5") {
		return s.weChatH5Order(c, want, in.Scene)
	}
	url, refused := s.openTrade(c.Request, want)
	c.reply = object{"code_url": url}
	return refused
}

type weChatScene struct {
	PayerIP  string `json:"payer_client_ip"`
	DeviceID string `json:"device_id"`
	H5       struct {
		Type    string
		AppName string `json:"app_name"`
		AppURL  string `json:"app_url"`
	} `json:"h5_info"`
}

func (s *Simulator) weChatH5Order(c *weChatCall, want Trade, scene weChatScene) *refusal {
	if s.opts.NoMobile {
		return notGranted
	}
	if net.ParseIP(scene.PayerIP) == nil || !slices.Contains([]string{"Wap", "iOS", "Android"}, scene.H5.Type) {
		return badParameter
	}
	want.Mobile = &MobileTerms{PayerIP: scene.PayerIP, LinkedAt: time.Now()}
	url, refused := s.openTrade(c.Request, want)
	c.reply = object{"h5_url": url + "?prepay_id=wx" + want.OrderNo} // Like the real link, it has a query already.
	return refused
}

func rfc3339(t time.Time) string { return t.In(beijing).Format(time.RFC3339) }

func (t *Trade) weChatType() string {
	if t.Mobile != nil {
		return "MWEB"
	}
	return "NATIVE"
}

func weChatTransaction(t *Trade) object {
	out := object{"appid": WeChatAppID, "mchid": MchID, "out_trade_no": t.OrderNo}
	setState := func(code, description string) {
		out["trade_state"] = code
		out["trade_state_desc"] = description
	}
	setState("NOTPAY", "订单未支付")
	switch {
	case t.Paid():
		setState("SUCCESS", "支付成功")
		if t.Refunded() > 0 {
			setState("REFUND", "转入退款")
		}
		out["transaction_id"] = t.TradeNo
		out["trade_type"] = t.weChatType()
		out["success_time"] = rfc3339(t.PaidAt)
		out["payer"] = object{"openid": "simulated"}
		// Every payer has a coupon of one fen, to catch a client that reads the wrong amount.
		out["amount"] = object{"total": t.Fen, "payer_total": t.Fen - 1, "currency": "CNY"}
	case t.Closed:
		setState("CLOSED", "订单已关闭")
	}
	return out
}

func (s *Simulator) weChatQuery(c *weChatCall) *refusal {
	t := s.find(WeChat, c.PathValue("no"))
	if t == nil || c.URL.Query().Get("mchid") != MchID {
		return noSuchTrade
	}
	c.reply = weChatTransaction(t)
	return nil
}

func (s *Simulator) weChatClose(c *weChatCall) *refusal {
	var in struct{ MchID string }
	if err := c.decode(&in); err != nil || in.MchID != MchID {
		return badParameter
	}
	return s.closeTrade(s.find(WeChat, c.PathValue("no")))
}

func weChatRefundView(t *Trade, r Refund) object {
	return object{
		"refund_id": "5030" + r.No, "out_refund_no": r.No, "transaction_id": t.TradeNo, "out_trade_no": t.OrderNo, "status": r.Status,
		"create_time": rfc3339(r.At), "amount": object{"total": t.Fen, "refund": r.Fen, "currency": "CNY"},
	}
}

func (s *Simulator) weChatRefund(c *weChatCall) *refusal {
	var in struct {
		OrderNo   string `json:"out_trade_no"`
		No        string `json:"out_refund_no"`
		NotifyURL string `json:"notify_url"`
		Reason    string
		Amount    struct {
			Refund, Total int64
			Currency      string
		}
	}
	if err := c.decode(&in); err != nil || in.Amount.Currency != "CNY" {
		return badParameter
	}
	t := s.find(WeChat, in.OrderNo)
	if t != nil && t.Fen != in.Amount.Total {
		return refundChanged
	}
	isNew, refused := s.refund(t, in.No, in.Amount.Refund, c.fault)
	if refused != nil {
		return refused
	}
	r := *t.findRefund(in.No)
	if isNew {
		r.Status = RefundProcessing // The outcome is only ever learnt by asking again.
	}
	c.reply = weChatRefundView(t, r)
	return nil
}

func (s *Simulator) weChatQueryRefund(c *weChatCall) *refusal {
	for _, t := range s.trades {
		if r := t.findRefund(c.PathValue("no")); r != nil && t.Method == WeChat {
			c.reply = weChatRefundView(t, *r)
			return nil
		}
	}
	return nothingPaid
}

func (s *Simulator) weChatCertificates(c *weChatCall) *refusal {
	if !s.opts.Certificates {
		return nothingPaid
	}
	platform := s.keys.platform
	c.reply = object{"data": []object{{
		"serial_no":      platform.weChatSerial(),
		"effective_time": rfc3339(platform.cert.NotBefore), "expire_time": rfc3339(platform.cert.NotAfter),
		"encrypt_certificate": s.encrypt([]byte(platform.certPEM()), "certificate"),
	}}}
	return nil
}

func (s *Simulator) weChatCallback(header http.Header, t *Trade, f Forgery) []byte {
	event := "TRANSACTION.SUCCESS"
	kind := "transaction"
	resource := weChatTransaction(t)
	resource["trade_state"] = "SUCCESS"
	resource["appid"] = cmp.Or(f.AppID, WeChatAppID)
	if f.Refund {
		event = "REFUND.SUCCESS"
		kind = "refund"
		resource = weChatRefundView(t, Refund{No: "R" + t.OrderNo, Fen: t.Fen, At: time.Now()})
		resource["refund_status"] = RefundSuccess
	}
	resource["mchid"] = cmp.Or(f.Merchant, MchID)
	body := encode(object{
		"id": t.TradeNo, "create_time": rfc3339(t.PaidAt), "event_type": event,
		"resource_type": "encrypt-resource", "summary": "支付成功",
		"resource": s.encrypt(encode(resource), kind),
	})
	header.Set("Content-Type", "application/json")
	s.signWeChat(header, body, f)
	return body
}
